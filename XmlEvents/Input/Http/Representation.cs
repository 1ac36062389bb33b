using System.Globalization;
using System.Net.Http.Headers;

namespace XmlEvents.Input.Http;

/// <summary>What an answer's headers say about the whole content.</summary>
/// <param name="Location">The address that gave it.</param>
/// <param name="Length">The length of all of it, also when the answer holds a part.</param>
/// <param name="Validator">Its strong validator, as <c>If-Range</c> takes it.</param>
/// <param name="Codings">Its content codings, which ranges count the bytes of.</param>
/// <param name="Type">Its media type.</param>
internal sealed record Representation(Uri? Location, long? Length, string? Validator, string Codings, ContentType Type)
{
    /// <summary>The encoding of its text. Servers also put one on types where it says nothing about that.</summary>
    public string? Charset =>
        MediaType
            is "application/gzip"
                or "application/x-gzip"
                or "application/x-bzip2"
                or "application/x-xz"
                or "application/zstd"
        || "binary".Equals(Type.Charset, StringComparison.OrdinalIgnoreCase)
            ? null
            : Type.Charset;

    /// <summary>RFC 7303 puts the charset above the declaration for XML's own media types only.</summary>
    public bool CharsetYields =>
        MediaType.Split('/')[^1] is not ("xml" or "xml-dtd" or "xml-external-parsed-entity")
        && !MediaType.EndsWith("+xml", StringComparison.Ordinal);

    /// <summary>Its codings, in the order in which they were applied.</summary>
    public string[] AllCodings => Codings.Split(", ", StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// The codings from the first one without a signature onward. Earlier ones are detected like any compressed input.
    /// </summary>
    public string[] HiddenCodings =>
        [.. AllCodings.SkipWhile(coding => coding is not ("br" or "deflate" or "compress"))];

    private string MediaType => Type.MediaType;

    public static Representation Of(HttpAnswer answer)
    {
        HttpContentHeaders content = answer.Response.Content.Headers;
        return new(
            answer.Location,
            answer.IsPart ? content.ContentRange?.Length : answer.BodyLength,
            answer.Response.IsSuccessStatusCode ? StrongValidator(answer) : null,
            string.Join(
                ", ",
                content
                    .ContentEncoding.Select(coding => coding.ToLowerInvariant())
                    .Where(coding => coding != "identity")
            ),
            ContentType.Of(content)
        );
    }

    /// <summary>
    /// What a later answer says. RFC 9110, 15.3.7: a part that answers <c>If-Range</c> must repeat the ETag, but should
    /// leave out the date and the coding. Only an equal length shows that it still counts the coded bytes.
    /// </summary>
    public Representation OfLater(HttpAnswer answer)
    {
        Representation later = Of(answer);
        if (!answer.IsPart)
        {
            return later;
        }

        bool leavesOutDate =
            Validator is not ['"', ..] && answer.Response is { Headers.ETag: null, Content.Headers.LastModified: null };
        return later with
        {
            Validator = leavesOutDate ? Validator : later.Validator,
            Codings = later.Codings.Length == 0 && later.Length == Length ? Codings : later.Codings,
        };
    }

    /// <summary>Why a later answer cannot be joined to this one, or null if it can (RFC 9110, 15.3.7.3).</summary>
    public string? Difference(Representation later) =>
        // A validator speaks for one resource only. A query may be a signature that is new each time.
        Location?.GetLeftPart(UriPartial.Path) != later.Location?.GetLeftPart(UriPartial.Path)
            ? $"it now comes from {SafeText.Address(later.Location!)}"
        : Validator != later.Validator
            ? $"its validator was {Validator} and is now {later.Validator ?? "missing or weak"}"
        : Codings != later.Codings ? "its Content-Encoding is another"
        : (Length, later.Length) is (long was, long now) && was != now
            ? $"it had {SafeText.Number(was)} bytes and now has {SafeText.Number(now)}"
        : null;

    // RFC 9110, 13.1.5 and 8.8.2.2: never a weak tag, and a date only if there is no tag and the answer was made at
    // least a second later.
    private static string? StrongValidator(HttpAnswer answer) =>
        answer.Response.Headers.ETag is { } tag ? (tag.IsWeak ? null : tag.Tag)
        : answer is { IsToGet: true, Response.Content.Headers.LastModified: { } modified }
        && answer.Response.Headers.Date - modified >= TimeSpan.FromSeconds(1)
            ? modified.ToString("R", CultureInfo.InvariantCulture)
        : null;
}
