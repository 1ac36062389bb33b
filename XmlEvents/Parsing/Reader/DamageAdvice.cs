using XmlEvents.Input.Encodings;
using XmlEvents.Markup;
using XmlEvents.Parsing.Reader.Feed;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Names the option that gets a scan past an error, if one does and the caller can set it. It judges by the bytes, not
/// by what the reader says. Each answer is a sentence to append, or empty.
/// </summary>
internal readonly struct DamageAdvice(Scanner scanner)
{
    private const string IgnoreIt = " The IgnoreDtd option (--ignore-dtd) reads the document without its DOCTYPE.";

    private ScannerOptions Options => scanner.Options;

    private bool CanRepair => Options.SuggestsRepair && scanner.Cursor.Entity is null;

    // Pushed bytes have no options, and DTD validation needs a DTD.
    private bool CanIgnoreDtd =>
        !Options.IgnoreDtd
        && scanner.Job is { Input: not null, Context.HasFixedOptions: false }
        && (!scanner.Job.Plan.ChecksDtd || Options.DoctypeDtd is not null);

    /// <summary>For a fault that the reader met at a place in its segment, or that a place's bad bytes are.</summary>
    public string ForSegment(Place inPiece)
    {
        FedReader reader = scanner.Cursor.Reader;
        ReadOnlyMemory<byte> segment = reader.Feed.Segment;
        bool isInProlog = scanner.Open is { Depth: 0, HasRoot: false };
        if (isInProlog && scanner.Dtd.Dtd?.Written is not null && IsRestOfDoctype(segment.Span))
        {
            return CanIgnoreDtd ? IgnoreIt : "";
        }

        if (isInProlog && CanIgnoreDtd && FollowsMiswrittenDoctype(segment.Span, inPiece))
        {
            return IgnoreIt;
        }

        if (CanRepair && scanner.Open.Depth == 0 && StartsScriptWords(segment.Span, inPiece))
        {
            return Describe(RepairKind.ScriptWords);
        }

        // The reader stops at the first damage, so if any comes before the fault, it is the fault.
        return
            FirstRepair(segment) is { } edit
            && !inPiece.IsBefore(reader.Places.RepairedStart.After(segment.Span[..edit.Offset]))
            && (edit.IsDrop || MayBeText(segment.Span[..edit.Offset]))
            ? Describe(edit.Kind)
            : "";
    }

    /// <summary>For a reference in the document itself to an entity that is not declared.</summary>
    public string ForUndeclared() => CanRepair ? Describe(RepairKind.HtmlEntity) : "";

    /// <summary>For a fault in a DOCTYPE or in a file that it names.</summary>
    /// <param name="doctype">Its bytes, with all that was taken for a part of it.</param>
    /// <param name="isInDocument">Whether the fault is in those bytes.</param>
    /// <param name="isWhole">Whether they have the DOCTYPE's end, as far as quotes and brackets show.</param>
    public string ForDoctype(ReadOnlySpan<byte> doctype, bool isInDocument, bool isWhole)
    {
        bool helps =
            doctype.StartsWith(DoctypeSearch.Opening)
            && (isInDocument || Options.DoctypeDtd is null)
            && (isWhole || new DoctypeSearch().Find(doctype, isAll: true) is not null);
        return helps && CanIgnoreDtd ? IgnoreIt : "";
    }

    /// <summary>For a character or a byte at a place in a DOCTYPE.</summary>
    public string ForDoctypeText(ReadOnlyMemory<byte> doctype, Place start, Place place) =>
        FirstRepair(doctype) is { } edit && start.After(doctype.Span[..edit.Offset]) == place
            ? Describe(edit.Kind)
            : "";

    private static bool IsRestOfDoctype(ReadOnlySpan<byte> text) =>
        text.TrimStart(XmlBytes.Whitespace)
            is [(byte)']' or (byte)'>', ..]
                or [(byte)'<', (byte)'!', (byte)'A' or (byte)'E' or (byte)'N', ..];

    private static string Describe(RepairKind kind)
    {
        string repair = kind switch
        {
            RepairKind.Control or RepairKind.Nul => "drops control characters",
            RepairKind.NonCharacter => "drops U+FFFE and U+FFFF",
            RepairKind.SurrogatePair => "joins a surrogate pair that is written as two references",
            RepairKind.NoCharacter => "reads a reference to no character as U+FFFD",
            RepairKind.StrayByte => "replaces what cannot be decoded by U+FFFD",
            RepairKind.ScriptWords => "drops a script's words outside the root",
            _ => "reads HTML's entities, and keeps any other ampersand as text",
        };
        return $" The Repair option (--repair) {repair}.";
    }

    /// <summary>Whether a place is past the start of a DOCTYPE whose keyword is not in upper case.</summary>
    private bool FollowsMiswrittenDoctype(ReadOnlySpan<byte> segment, Place place)
    {
        int start = DoctypeSearch.IndexOfOpening(segment, 0);
        return start >= 0
            && !DoctypeSearch.Opening.StartsWith(segment[start..])
            && !segment[start..].StartsWith(DoctypeSearch.Opening)
            && !place.IsBefore(scanner.Cursor.Reader.Places.RepairedStart.After(segment[..start]));
    }

    /// <summary>Whether a fault outside the root is at text or at a tag that a repair drops.</summary>
    private bool StartsScriptWords(ReadOnlySpan<byte> segment, Place place)
    {
        int start = scanner.Cursor.Reader.Places.RepairedStart.BytesUpTo(place, segment);
        start -= segment[..start] is [.., (byte)'<'] ? 1 : 0;
        var framer = default(Framer);
        framer.Frame(segment[..start], null);

        // The root's name is no longer known, so another stands for it.
        var words = new ScriptWords(isMany: false, new()) { RootName = scanner.Open.HasRoot ? [0] : [] };
        return !framer.InToken && words.Take(segment[start..], isAll: true, place).Length > 0;
    }

    private RepairFilter.Edit? FirstRepair(ReadOnlyMemory<byte> bytes)
    {
        // References to declared entities have been replaced before the reader gets a segment.
        var filter = new RepairFilter(isDeclared: _ => false) { StopsAtFirst = true };
        filter.Apply(CanRepair ? bytes : default);
        return filter.Edits is [var first, ..] ? first : null;
    }

    /// <summary>
    /// Whether characters may follow the bytes: not outside the root, nor in a tag outside its values.
    /// </summary>
    private bool MayBeText(ReadOnlySpan<byte> before)
    {
        var framer = default(Framer);
        framer.Frame(before, null);
        return framer.InToken ? framer.InValue || framer.DelimitedToken is not null : scanner.Open.Depth > 0;
    }
}
