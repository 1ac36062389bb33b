using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using XmlEvents.Input.Documents;
using XmlEvents.Markup;

namespace XmlEvents.Records.Resuming;

/// <summary>
/// The JSON of a checkpoint and of a part of a plan. Users store these, so every version must stay readable.
/// </summary>
internal static partial class BookmarkFormat
{
    public const string Checkpoint = "checkpoint";
    public const string Part = "part";

    // The lowest version that fits is written, so that earlier releases can go on reading what they could.
    private const int FirstVersion = 1;
    private const int ListVersion = 2;
    private const int KeepVersion = 3;

    // Far above any real count, and far enough below overflow.
    private const long Largest = 1L << 60;

    public static string Write(
        string kind,
        Bookmark bookmark,
        long? recordsDone = null,
        int? part = null,
        int? parts = null
    )
    {
        (JobIdentity job, DocumentPoint point, Sample here, long recordsBefore, long? end) = bookmark;
        var stored = new Stored(
            VersionFor(job.Listed is not null, job.Keep.Count > 0),
            kind,
            job.Selector,
            job.Many,
            job.SkipsBad,
            point.Offset,
            end,
            recordsBefore,
            new(job.SourceLength, job.Validator, new(job.Head.Length, job.Head.Sha256), new(here.Length, here.Sha256)),
            new(
                point.Place.Line,
                point.Place.Column,
                Encoding.UTF8.GetString(point.Prolog.Declaration),
                new(
                    Encoding.UTF8.GetString(point.Prolog.Doctype),
                    point.Prolog.DoctypePlace.Line,
                    point.Prolog.DoctypePlace.Column
                ),
                point.IsInProlog,
                [
                    .. OpenTag
                        .Chain(point.Innermost)
                        .Select(tag => new StoredTag(
                            Encoding.UTF8.GetString(tag.Bytes),
                            tag.Place.Line,
                            tag.Place.Column,
                            tag.Position
                        )),
                ],
                point.ElementsBefore
            )
        )
        {
            Part = part,
            Parts = parts,
            RecordsDone = recordsDone,
            Document = job.Listed is { } listed
                ? new(listed.Source, listed.Member, listed.Name, $"{listed.Before.Value:x16}")
                : null,
            Keep =
                job.Keep.Count == 0
                    ? null
                    : new([.. job.Keep], job.MaxKeptSize, [.. KeptList.InOrder(point.Kept).Select(ToStored)]),
        };
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            JsonSerializer.Serialize(writer, stored, Json.Default.Stored);
        }

        return Encoding.UTF8.GetString(buffer.ToArray());
    }

    /// <exception cref="XmlScanException">
    /// The text is not of this kind, is damaged, or is of a later version.
    /// </exception>
    public static (Bookmark Bookmark, long RecordsDone, int Part, int Parts) Read(string kind, string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        try
        {
            int version = JsonSerializer.Deserialize(json, Json.Default.Versioned)?.Version ?? 0;
            Require(
                version is >= FirstVersion and <= KeepVersion,
                version > KeepVersion ? $"it is of version {version}, from a later release" : "it has no known version"
            );
            Stored stored = JsonSerializer.Deserialize(json, Json.Default.Stored)!;
            Require(stored.Kind == kind, $"it is a {SafeText.Quote(stored.Kind)}");
            Require(
                kind == Part
                    ? stored.Part >= 0 && stored.Part < stored.Parts
                    : stored.RecordsDone >= stored.RecordsBefore,
                "its numbers do not fit together"
            );
            Require(
                version == VersionFor(stored.Document is not null, stored.Keep is not null)
                    && (stored.Document is null || kind == Checkpoint),
                "its version does not fit its fields"
            );
            Require(stored.End is null || stored.End >= stored.Start, "it ends before it starts");
            var job = new JobIdentity(
                stored.Selector,
                stored.Many,
                stored.SkipBad,
                stored.Source.Length,
                stored.Source.Validator,
                ToSample(stored.Source.Head),
                stored.Document is null ? null : ToListPlace(stored.Document)
            )
            {
                Keep = stored.Keep?.Paths ?? [],
                MaxKeptSize = stored.Keep?.MaxSize ?? 0,
            };
            DocumentPoint point = ToPoint(Count(stored.Start), stored.Context);
            var bookmark = new Bookmark(
                job,
                point with
                {
                    Kept = ToKept(stored.Keep?.Elements ?? [], point),
                },
                ToSample(stored.Source.AtStart),
                Count(stored.RecordsBefore),
                stored.End
            );
            return (bookmark, Count(stored.RecordsDone ?? 0), stored.Part ?? 0, stored.Parts ?? 0);
        }
        catch (Exception e) when (e is JsonException or ArgumentException)
        {
            throw new XmlScanException(
                XmlErrorCode.BadCheckpoint,
                $"The {kind} cannot be read: {e.Message.TrimEnd('.')}.",
                $"<{kind}>",
                e
            );
        }
    }

    private static int VersionFor(bool isListed, bool keeps) =>
        keeps ? KeepVersion
        : isListed ? ListVersion
        : FirstVersion;

    private static StoredElement ToStored(KeptElement element) =>
        new(element.Depth, Encoding.UTF8.GetString(element.Bytes), element.Place.Line, element.Place.Column);

    private static KeptList? ToKept(StoredElement[] elements, DocumentPoint point)
    {
        Require(!elements.Contains(null), "its context does not fit together");
        OpenTag[] open = OpenTag.Chain(point.Innermost);
        KeptList? list = null;
        foreach (StoredElement element in elements)
        {
            int depth = (int)Count(element.Depth, least: list?.Last.Depth ?? 1, most: open.Length);
            Place place = ToPlace(element.Line, element.Column);
            DocumentPoint context = point with { Place = place, Innermost = open[depth - 1] };
            list = KeptList.Add(list, new(depth, OneElement(element.Text), place, context), int.MaxValue);
        }

        return list;
    }

    private static byte[] OneElement(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        TokenList tokens = TokensOf(bytes);
        Token? first = tokens.Count > 0 ? tokens.At(0, bytes) : null;
        int depth = first?.Kind == TokenKind.StartTag ? 1 : 0;
        bool isOne =
            first is { OpensElement: true, Start: 0 }
            && tokens.At(tokens.SkipToClose(1, bytes, ref depth) - 1, bytes).End == bytes.Length
            && depth == 0;
        Require(bytes is [] || isOne, $"{SafeText.Quote(text)} is not one element");
        return bytes;
    }

    private static TokenList TokensOf(byte[] bytes)
    {
        var tokens = new TokenList();
        default(Framer).Frame(bytes, tokens);
        return tokens;
    }

    private static DocumentPoint ToPoint(long offset, StoredContext context)
    {
        Require(
            !(context.InProlog && context.Open.Length > 0)
                && (offset > 0 || context.InProlog)
                && !context.Open.Contains(null),
            "its context does not fit together"
        );
        var prolog = new Prolog(
            OneToken(context.Declaration, TokenKind.Instruction, mayBeEmpty: true),
            OneToken(context.Doctype.Text, TokenKind.Doctype, mayBeEmpty: true),
            ToPlace(context.Doctype.Line, context.Doctype.Column)
        );
        OpenTag? open = null;
        foreach (StoredTag tag in context.Open)
        {
            byte[] bytes = OneToken(tag.Text, TokenKind.StartTag);
            open = new(bytes, ToPlace(tag.Line, tag.Column), Count(tag.Position, least: 1), open);
        }

        return new(
            offset,
            ToPlace(context.Line, context.Column),
            prolog,
            context.InProlog,
            open,
            Count(context.ElementsBefore)
        );
    }

    private static byte[] OneToken(string text, TokenKind kind, bool mayBeEmpty = false)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        TokenList tokens = TokensOf(bytes);
        Require(
            (mayBeEmpty && bytes is [])
                || (tokens.Count == 1 && tokens.At(0, bytes) == new Token(kind, 0, bytes.Length)),
            $"{SafeText.Quote(text)} is not the markup that belongs there"
        );
        return bytes;
    }

    private static ListPlace ToListPlace(StoredDocument document)
    {
        bool isHex = ulong.TryParse(document.Before, NumberStyles.AllowHexSpecifier, null, out ulong hash);
        Require(isHex, "its hash of the sources is damaged");
        return new(Count(document.Source), Count(document.Member), document.Name, new(hash));
    }

    private static Sample ToSample(StoredSample sample) =>
        new((int)Count(sample.Length, most: Sample.MostBytes), sample.Sha256);

    private static Place ToPlace(long line, long column) => new(Count(line, least: 1), Count(column, least: 1));

    private static long Count(long value, long least = 0, long most = Largest)
    {
        Require(value >= least && value <= most, "a number is out of range");
        return value;
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new JsonException(otherwise);
        }
    }

    private sealed record Versioned(int Version);

    private sealed record Stored(
        [property: JsonPropertyOrder(-2)] int Version,
        [property: JsonPropertyOrder(-2)] string Kind,
        string Selector,
        bool Many,
        bool SkipBad,
        long Start,
        long? End,
        long RecordsBefore,
        StoredSource Source,
        StoredContext Context
    )
    {
        [JsonPropertyOrder(-1)]
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public int? Part { get; init; }

        [JsonPropertyOrder(-1)]
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public int? Parts { get; init; }

        [JsonPropertyOrder(-1)]
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public long? RecordsDone { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public StoredDocument? Document { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public StoredKeep? Keep { get; init; }
    }

    private sealed record StoredKeep(string[] Paths, int MaxSize, StoredElement[] Elements);

    private sealed record StoredElement(int Depth, string Text, long Line, long Column);

    private sealed record StoredDocument(long Source, long Member, string Name, string Before);

    private sealed record StoredSource(long? Length, string? Validator, StoredSample Head, StoredSample AtStart);

    private sealed record StoredSample(int Length, string Sha256);

    private sealed record StoredContext(
        long Line,
        long Column,
        string Declaration,
        StoredDoctype Doctype,
        bool InProlog,
        StoredTag[] Open,
        long ElementsBefore
    );

    private sealed record StoredDoctype(string Text, long Line, long Column);

    private sealed record StoredTag(string Text, long Line, long Column, long Position);

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    [JsonSerializable(typeof(Stored))]
    [JsonSerializable(typeof(Versioned))]
    private sealed partial class Json : JsonSerializerContext;
}
