using XmlEvents.Input.Fetching;

namespace XmlEvents.Parsing.Dtds.Model;

/// <summary>The text of a DOCTYPE, or of one module of a DTD, with its line ends made LF.</summary>
/// <param name="text">The text as it was written.</param>
/// <param name="sourceName">What messages call its file.</param>
/// <param name="start">The place of its first character.</param>
/// <param name="module">The resource that it is, or null for the document's DOCTYPE.</param>
internal sealed class DtdText(string text, string sourceName, Place start, Resource? module)
{
    private int[]? _lineStarts;

    public DtdText(Resource module)
        : this(module.Text, module.Name, module.Start, module) { }

    public string Text { get; } = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    public string SourceName => sourceName;

    public Resource? Module => module;

    public Place PlaceOf(int offset)
    {
        int[] starts = _lineStarts ??= FindLineStarts();
        int line = Array.BinarySearch(starts, offset);
        line = line < 0 ? ~line - 1 : line;
        return new(start.Line + line, offset - starts[line] + (line == 0 ? start.Column : 1));
    }

    private int[] FindLineStarts()
    {
        List<int> starts = [];
        foreach (Range line in Text.AsSpan().Split('\n'))
        {
            starts.Add(line.Start.Value);
        }

        return [.. starts];
    }
}

/// <summary>A place in a DTD. What an internal parameter entity brings has the place of the reference to it.</summary>
internal readonly record struct Origin(DtdText Text, int Offset)
{
    /// <summary>Whether it lies in the external subset or in an external parameter entity.</summary>
    public bool IsExternal => Text.Module is not null;

    /// <summary>A fault of the declaration that stands here.</summary>
    /// <param name="code">Its kind.</param>
    /// <param name="message">Its cause.</param>
    /// <param name="isAtEndOfDoctype">Whether it is that the DOCTYPE's text ran out.</param>
    public Fault Fault(XmlErrorCode code, string message, bool isAtEndOfDoctype = false)
    {
        FaultDetail detail =
            isAtEndOfDoctype ? FaultDetail.AtEndOfDoctype
            : IsExternal ? FaultDetail.InDtdFile
            : FaultDetail.InDoctype;
        return new Fault(code, message) { Detail = detail }.In(new(Text.SourceName, Text.PlaceOf(Offset)));
    }
}

/// <summary>A rule that a DTD's own declarations break.</summary>
internal sealed record DtdFault(string Message, Origin Origin);
