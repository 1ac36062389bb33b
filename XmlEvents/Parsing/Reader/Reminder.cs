using System.Text;
using XmlEvents.Markup;
using XmlEvents.Parsing.Reader.Feed;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Brings a new XmlReader to the point that its scanner is at. The names and the namespaces are ours, so the reader
/// need only be shown the innermost start tag, and each one around that when it comes to need it.
/// </summary>
/// <param name="cursor">Where the scanner is.</param>
/// <param name="roots">What it expects at the top level.</param>
internal sealed class Reminder(ScanCursor cursor, RootRule roots)
{
    private TokenList? _tokens;

    // The depth of the outermost element that the reader knows.
    private int _firstKnown;

    /// <summary>
    /// Whether the reader is inside a wrapper, where it takes any number of roots, and any of them can be closed and
    /// opened again. It also takes text between them, so whoever cuts the input must refuse that.
    /// </summary>
    public bool WrapsRoots { get; set; }

    /// <summary>Whether bytes have gone by without the reader, so that no XML declaration may follow.</summary>
    public bool HasPassedBytes { get; set; }

    /// <summary>Whether no byte has been read, by the reader or without it.</summary>
    public bool IsAtStart => !HasPassedBytes && !Reader.HasStarted;

    private FedReader Reader => cursor.Reader;

    private OpenElements Open => cursor.Open;

    /// <summary>Makes the reader ready for a segment, and says how much of it the reader can take.</summary>
    public int Prepare(ReadOnlySpan<byte> segment)
    {
        if (!Reader.HasStarted || (_firstKnown > 1 && Open.Depth < _firstKnown))
        {
            Remind();
        }

        return _firstKnown > 1 ? LengthInsideKnown(segment) : segment.Length;
    }

    private void Remind()
    {
        _firstKnown = Open.Depth;
        if (!WrapsRoots && Open.Depth <= 1)
        {
            Reader.Drop(Open.Depth);
        }
        else if (!Reader.HasStarted)
        {
            Show(SegmentReader.PauseName, defaultNamespace: "");
        }

        if (Open.Depth > 0)
        {
            Show(Open.Top.Name.Name, Reader.Bindings.Default.Uri!);
        }
        else if (roots == RootRule.Document && Open.HasRoot)
        {
            Reader.Remind(Encoding.UTF8.GetBytes($"<{SegmentReader.PauseName}/>"));
        }
        else if (!WrapsRoots && HasPassedBytes)
        {
            Reader.Remind(" "u8.ToArray());
        }
    }

    /// <summary>Shows the reader a start tag. It looks prefixes up, but keeps the default namespace by itself.</summary>
    private void Show(string name, string defaultNamespace) =>
        Reader.Remind(Encoding.UTF8.GetBytes($"<{name} xmlns='{SplicedPiece.Escape(defaultNamespace)}'>"));

    /// <summary>Up to the end of the outermost element that the reader knows, if that is in the segment.</summary>
    private int LengthInsideKnown(ReadOnlySpan<byte> segment)
    {
        TokenList tokens = _tokens ??= new();
        var framer = default(Framer);
        int depth = Open.Depth - _firstKnown + 1;

        // Each of many ancestors may end within a few bytes, and the segment may be long.
        int framed = 0;
        while (framed < segment.Length)
        {
            framed = (int)Math.Min(segment.Length, 2L * framed + 256);
            tokens.Clear();
            framer.Frame(segment[..framed], tokens);
            int next = tokens.SkipToClose(0, segment, ref depth);
            if (depth == 0)
            {
                return tokens.At(next - 1, segment).End;
            }
        }

        return segment.Length;
    }
}
