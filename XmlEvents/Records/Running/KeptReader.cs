using XmlEvents.Parsing;
using XmlEvents.Pipeline;
using XmlEvents.Pipeline.Trees;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Running;

/// <summary>
/// Parses kept elements, with a scanner of its own: they may lie in another worker's batch, in bytes that are skimmed,
/// or in a checkpoint. No callback and no schema sees them.
/// </summary>
internal sealed class KeptReader(RecordJob job) : ScanSink(TextMode.None)
{
    private readonly TreeBuilder _builder = new();
    private BatchParser? _parser;
    private Prolog? _prolog;
    private bool _isAtElement;

    /// <exception cref="XmlScanException">The element is malformed.</exception>
    public ElementNode Read(KeptElement element)
    {
        DocumentPoint context = element.Context!;
        if (_parser is not { IsBloated: false } || !ReferenceEquals(_prolog, context.Prolog))
        {
            _parser = new(job.Scan, new RowReader(job.Scan, this), job.Roots);
            _prolog = context.Prolog;
        }

        context.Enter(_parser);

        // Whoever met these bytes in their place has counted their repairs.
        _parser.IsReplaying = true;
        _isAtElement = true;
        _parser.Parse(element.Bytes);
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
