using System.Text;

namespace XmlEvents.Fuzz;

/// <summary>Code of our own, with inputs to start from and a check that throws whenever the code misbehaves.</summary>
public sealed record FuzzTarget(string Name, Func<IEnumerable<byte[]>> Seeds, Action<byte[]> Run)
{
    public static IReadOnlyList<FuzzTarget> All { get; } =
    [
        new("framer", DocumentTargets.Seeds, DocumentTargets.Framing),
        new("lane", LaneTargets.Seeds, LaneTargets.Comparing),
        new("prolog", DocumentTargets.EncodedSeeds, DocumentTargets.Prolog),
        new("repair", DocumentTargets.Seeds, DocumentTargets.Repair),
        new("doctype", DocumentTargets.Seeds, DocumentTargets.IgnoringDtd),
        new("zip", ArchiveTargets.Zips, ArchiveTargets.Walking),
        new("tar", ArchiveTargets.Tars, ArchiveTargets.WalkingTar),
        CompressionTargets.Gzip,
        CompressionTargets.Bzip2,
        CompressionTargets.Zstd,
        CompressionTargets.Xz,
        new("records", DocumentTargets.Seeds, RecordTargets.Cutting),
        new("selector", RecordTargets.Selectors, RecordTargets.Selecting),
        new("checkpoint", RecordTargets.Checkpoints, RecordTargets.Resuming),
        new("plan", RecordTargets.Parts, RecordTargets.ReadingPart),
        new("pattern", SchemaTargets.Patterns, SchemaTargets.Matching),
        new("value", SchemaTargets.TypedValues, SchemaTargets.ReadingValues),
        new("dtd", DtdTargets.Seeds, DtdTargets.Checking),
        new("catalog", SchemaTargets.Catalogs, SchemaTargets.ReadingCatalog),
    ];

    public static FuzzTarget Named(string name) => All.Single(target => target.Name == name);

    internal static IEnumerable<byte[]> Utf8(params IEnumerable<string> texts) => texts.Select(Encoding.UTF8.GetBytes);

    /// <summary>What a reading gives, or its error. Any exception but the library's own escapes.</summary>
    internal static string Outcome(Func<object> read)
    {
        try
        {
            return $"ok {read()}";
        }
        catch (XmlScanException e)
        {
            return $"error {e.Code}";
        }
    }

    internal static void Same(string what, string expected, string actual)
    {
        if (expected != actual)
        {
            throw new InvalidOperationException($"{what}:\n{expected}\n--- against ---\n{actual}");
        }
    }
}
