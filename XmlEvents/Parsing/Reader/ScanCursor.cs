using System.Runtime.CompilerServices;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Where a scan is: the reader's node, its attributes and the elements around it. Every problem gets its place and its
/// path here.
/// </summary>
internal sealed class ScanCursor
{
    public ScanCursor(ScanContext context, FedReader reader)
    {
        Context = context;
        Reader = reader;

        Attributes = new(reader);
    }

    public ScanContext Context { get; }

    public FedReader Reader { get; }

    public OpenElements Open { get; } = new();

    public AttributeView Attributes { get; }

    public EnteredEntity? Entity { get; set; }

    /// <summary>The start tag of the innermost element, or outside the root, how far the scan has come.</summary>
    public Place EnclosingPlace => Open.Depth > 0 ? Open.Top.Place : Reader.Place;

    /// <summary>
    /// The place of the reader's node, less the length of its opening delimiter. A node from an entity has its
    /// parent's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Place NodePlace(int delimiter)
    {
        Place place = Reader.NodePlace(delimiter);
        return place.IsKnown ? place : Open.Top.Place;
    }

    /// <summary>An error at the place that the scan has reached.</summary>
    public XmlScanException Error(Fault fault) => ErrorAt(fault, Reader.Place);

    public XmlScanException ErrorAt(Fault fault, Place place) => fault.At(Context.SourceName, place, Open.Path);

    public Site SiteAt(Place place) => new(Context.SourceName, place, Open.Path);

    /// <summary>An error at a place in the text that is being read, which may be an entity's.</summary>
    public XmlScanException ErrorInText(Fault fault, Place place) => InText(fault, place).ToException();

    /// <summary>Gives a fault that has no site a place in the text that is being read.</summary>
    public Fault InText(Fault fault, Place place) =>
        fault.Site is not null ? fault : Entity?.Locate(fault, SiteAt(place)) ?? fault.In(SiteAt(place));

    /// <summary>An error at the start tag of an element that is open. It ends the scan.</summary>
    public XmlScanException ErrorIn(Fault fault, int depth)
    {
        Open.PopTo(depth);
        return ErrorAt(fault, Open.Top.Place);
    }
}
