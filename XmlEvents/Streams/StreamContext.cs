using XmlEvents.Markup;
using XmlEvents.Parsing.Reader;

namespace XmlEvents.Streams;

/// <summary>All that a scanner needs to take up a stream where another left it.</summary>
/// <param name="options">How the stream is divided.</param>
/// <param name="source">The job of the source that the bytes come from, or null if a caller brings them.</param>
internal sealed class StreamContext(PushParserOptions options, ScanJob? source)
{
    public PushParserOptions Options => options;

    public ScanJob? Source => source;

    public byte[] Doctype { get; set; } = [];

    /// <summary>The innermost of the open tags above the elements that are delivered whole.</summary>
    public OpenTag? Innermost { get; set; }

    public int Depth => OpenTag.DepthOf(Innermost);

    public long ElementsBefore { get; set; }

    /// <summary>The place of the first byte that is not used up.</summary>
    public Place Place { get; set; } = source?.Input?.Start ?? Place.First;

    /// <summary>
    /// Changes whenever the stream moves on, so that a scanner knows if it is still where the stream is.
    /// </summary>
    public long Turn { get; set; }

    /// <summary>Forgets the open tags, as a stream that opens again does.</summary>
    public void Restart()
    {
        Innermost = null;
        ElementsBefore = 0;
        Turn++;
    }
}
