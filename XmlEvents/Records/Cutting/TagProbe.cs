using XmlEvents.Markup;
using XmlEvents.Parsing;
using XmlEvents.Pipeline;
using XmlEvents.Query;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Cutting;

/// <summary>
/// Parses start tags and prologs for the cutter, where it needs namespaces, defaults or entities to decide.
/// </summary>
internal sealed class TagProbe(RecordJob job, Selector selector) : PointParser(job)
{
    private readonly Stack<ulong> _states = [];
    private bool _matched;

    /// <summary>
    /// Whether the element that a tag opens at a point is selected. A tag that cannot be read counts as selected, so
    /// that a worker reports its error.
    /// </summary>
    public bool Matches(DocumentPoint parent, ReadOnlySpan<byte> tag)
    {
        var opened = new OpenTag(tag.ToArray(), parent.Place, 1, parent.Innermost);
        BatchParser parser = ParserFor(parent.Prolog);
        try
        {
            (parent with { Offset = 1, IsInProlog = false, Innermost = opened }).Enter(parser);
            return _matched;
        }
        catch (Exception e) when (e is XmlScanException or Fault)
        {
            if (!parser.TryRecover(opened.Depth - 1))
            {
                DropParser();
            }

            return true;
        }
    }

    /// <summary>
    /// Whether references after a prolog may bring elements. A DTD that cannot be read gives true, so that a worker
    /// reports its error.
    /// </summary>
    public bool HidesElements(Prolog prolog)
    {
        if (prolog.Doctype.Length == 0 && !Job.Scan.SuppliesDtd)
        {
            return false;
        }

        BatchParser parser = ParserFor(prolog);
        try
        {
            new DocumentPoint(1, prolog.DoctypePlace, prolog, IsInProlog: false, null, 1).Enter(parser);
            return parser.Dtd!.EntitiesHoldMarkup;
        }
        catch (Exception e) when (e is XmlScanException or Fault)
        {
            DropParser();
            return true;
        }
    }

    public override void StartElement(RowReader reader)
    {
        ulong parent = _states.Count > 0 ? _states.Peek() : selector.Start;
        _matched = selector.Matches(parent, reader.At.Name, reader.At.Attributes, out ulong state);
        _states.Push(state);
    }

    public override void EndElement(RowReader reader) => _states.Pop();

    public override void Abandon(int depth)
    {
        while (_states.Count > depth)
        {
            _states.Pop();
        }
    }
}
