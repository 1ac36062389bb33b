using System.Text;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Http;

/// <summary>
/// Quotes the start of an error's body, where servers say what was wrong. The status is the failure, so a body that
/// cannot be read is only left out.
/// </summary>
internal static class ErrorBody
{
    private const int MostCharacters = 500;
    private const int MostBytesOfCharacter = 4;
    private const int LargestLentBody = 1 << 20;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    /// <param name="answer">The answer.</param>
    /// <param name="idleTimeout">Shortens the wait for the body.</param>
    /// <param name="isLent">Whether the caller owns the response, and may read its body afterwards.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <returns>The text in quotes and without credentials, or null if there is none.</returns>
    public static async Task<string?> QuoteAsync(
        HttpAnswer answer,
        TimeSpan idleTimeout,
        bool isLent,
        CancellationToken cancellation
    )
    {
        var secrets = new RequestSecrets(answer.Response.RequestMessage);

        // A secret that starts in the quoted part must be read whole to be recognised.
        int room = 4 * MostBytesOfCharacter * (MostCharacters + secrets.Longest);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(idleTimeout > TimeSpan.Zero && idleTimeout < LongestWait ? idleTimeout : LongestWait);
        Memory<byte> sent = await ReceiveAsync(answer.Response.Content, room, isLent, deadline.Token)
            .ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();

        var content = Representation.Of(answer);
        string text = secrets.HideIn(ToText(Decode(sent, content, room), content.Charset)).Trim();
        text = SafeText.WithoutUserInfo(text);
        int length = text.EnumerateRunes().Take(MostCharacters).Sum(rune => rune.Utf16SequenceLength);
        return length == 0 ? null : SafeText.Quote(text, length);
    }

    private static async Task<Memory<byte>> ReceiveAsync(
        HttpContent content,
        int room,
        bool isLent,
        CancellationToken deadline
    )
    {
        byte[] bytes = new byte[room];
        int length = 0;
        try
        {
            if (isLent)
            {
                await content.LoadIntoBufferAsync(LargestLentBody, deadline).ConfigureAwait(false);
                byte[] all = await content.ReadAsByteArrayAsync(deadline).ConfigureAwait(false);
                return all.AsMemory(0, Math.Min(all.Length, room));
            }

            Stream body = await content.ReadAsStreamAsync(deadline).ConfigureAwait(false);
            for (int count = 1; count > 0 && length < room; length += count)
            {
                count = await body.ReadAsync(bytes.AsMemory(length), deadline).ConfigureAwait(false);
            }
        }
        catch (Exception e) when (HttpFailures.IsOfNetwork(e) || e is InvalidOperationException)
        {
            // What arrived is quoted.
        }

        return bytes.AsMemory(0, length);
    }

    private static MemoryStream Decode(Memory<byte> sent, Representation content, int room)
    {
        byte[] bytes = new byte[room];
        int length = 0;
        try
        {
            using var coded = new MemorySource(sent, ReadMode.Blocking);
            using ByteSource plain = ReadMode.Result(
                DecodedBody.OpenAsync(coded, content.AllCodings, ReadMode.Blocking)
            );
            for (int count = 1; count > 0 && length < room; length += count)
            {
                count = ReadMode.Result(plain.ReadAsync(bytes.AsMemory(length)));
            }
        }
        catch (Fault)
        {
            // What could be decoded is quoted.
        }

        return new(bytes, 0, length);
    }

    private static string ToText(MemoryStream bytes, string? charset)
    {
        using var reader = new StreamReader(bytes, EncodingOf(charset ?? "utf-8"));
        return reader.ReadToEnd();
    }

    private static Encoding EncodingOf(string charset)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(charset) ?? Encoding.GetEncoding(charset);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return Encoding.UTF8;
        }
    }
}
