namespace XmlEvents;

/// <summary>
/// Parses kept elements, with a scanner of its own: they may lie in another worker's batch, in bytes that are skimmed,
/// or in a checkpoint. No callback and no schema sees them.
/// </summary>
internal sealed class KeptReader(RecordJob job) : ScanSink(TextMode.None)
{
    private readonly FlatTreeBuilder _builder = new();
    private PartFeeder? _feeder;
    private Prolog? _prolog;
    private bool _isAtElement;

    /// <exception cref="XmlScanException">The element is malformed.</exception>
    public ElementNode Read(KeptElement element)
    {
        DocumentPoint context = element.Context!;
        if (_feeder is not { IsBloated: false } || !ReferenceEquals(_prolog, context.Prolog))
        {
            _feeder = new(job.Scan, this, job.Roots);
            _prolog = context.Prolog;
        }

        context.Enter(_feeder);

        // Whoever met these bytes in their place has counted their repairs.
        _feeder.Scanner.IsReplaying = true;
        _isAtElement = true;
        _feeder.ScanElement(element.Bytes);
        return _builder.TakeElement();
    }

    public override void StartElement(NodeSource source)
    {
        if (_isAtElement)
        {
            _isAtElement = false;
            _builder.Build(source, null);
        }
    }

    public override void Release() => _builder.Release();
}
