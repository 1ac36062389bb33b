using XmlEvents.Parsing;
using XmlEvents.Pipeline;
using XmlEvents.Pipeline.Trees;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Running;

/// <summary>
/// Parses kept elements, with a parser of its own: they may lie in another worker's batch, in bytes that are skimmed,
/// or in a checkpoint. No callback and no schema sees them.
/// </summary>
internal sealed class KeptReader(RecordJob job) : PointParser(job)
{
    private readonly TreeBuilder _builder = new();
    private bool _isAtElement;

    /// <exception cref="XmlScanException">The element is malformed.</exception>
    public ElementNode Read(KeptElement element)
    {
        BatchParser parser = ParserFor(element.Context!.Prolog);
        element.Context.Enter(parser);

        // Their repairs were counted when the bytes were first read, and must not count twice.
        parser.IsReplaying = true;
        _isAtElement = true;
        parser.Parse(element.Bytes);
        return _builder.TakeElement();
    }

    public override void StartElement(RowReader reader)
    {
        if (_isAtElement)
        {
            _isAtElement = false;
            _builder.Build(reader, null);
        }
    }

    public override void Release() => _builder.Release();
}
