namespace XmlEvents;

/// <summary>Picks the records out of what a scanner reads, and keeps their ancestors.</summary>
internal sealed class RecordSink : ScanSink
{
    private readonly RecordJob _job;
    private readonly RecordRules _rules;
    private readonly Stack<(ulong State, ElementNode? Element, Placement? Placement)> _open = [];
    private readonly TreeSink? _builder;
    private BatchResult _result = new();
    private long _alreadyDone;
    private bool _isBuilding;

    public RecordSink(RecordJob job, bool buildsTrees)
        : base(TextMode.None)
    {
        _job = job;
        _rules = new(job);
        _builder = buildsTrees ? NewBuilder() : null;
        _open.Push((job.Selector.Start, null, null));
        IgnoresAllText = !buildsTrees && (job.Options.UnbuiltRecords ?? Ignore).IgnoresAllText;
    }

    /// <summary>How many of the open elements lie outside records.</summary>
    public int Depth => _open.Count - 1;

    /// <summary>Starts on a batch.</summary>
    /// <param name="result">Receives its records.</param>
    /// <param name="alreadyDone">
    /// How many of the first an earlier run delivered, so that no callback sees them twice.
    /// </param>
    public void Begin(BatchResult result, long alreadyDone)
    {
        _result = result;
        _alreadyDone = alreadyDone;
    }

    public override void StartElement(NodeSource source)
    {
        // Records are never replayed.
        var scanner = (Scanner)source;
        (ulong parentState, ElementNode? parent, Placement? parentPlacement) = _open.Peek();
        bool matches = _job.Selector.Matches(parentState, scanner.Open.Top.Name, scanner.Attributes, out ulong state);
        if (matches && !scanner.IsReplaying)
        {
            StartRecord(scanner, parent, parentPlacement);
            return;
        }

        bool leadsOn = _job.Selector.CanMatchBelow(state);
        ElementNode? element = leadsOn && _builder is not null ? TreeSink.Ancestor(scanner, parent) : null;
        Placement? placement =
            leadsOn && scanner.Checks.SchemaCheck is { } check
                ? _rules.PlaceAncestor(scanner, check, parentPlacement)
                : null;
        _open.Push((state, element, placement));
    }

    public override void EndElement(NodeSource source) => _open.Pop();

    public override void Resume(NodeSource source)
    {
        _result.Count++;
        if (_isBuilding && _builder!.TakeElement() is { } element)
        {
            _result.Found.Add(new(_result.Count, RecordNode.From(element), null));
        }
    }

    public override void Abandon(int depth)
    {
        _builder?.Abandon(depth);
        while (Depth > depth)
        {
            _open.Pop();
        }
    }

    public override void Release() => _builder?.Release();

    private TreeSink NewBuilder() =>
        TreeSink.For(_job.Options.Scanner, (name, attributes, owner, position, place) =>
            new RecordNode(name, attributes, owner, position, place)
        );

    private void StartRecord(Scanner scanner, ElementNode? parent, Placement? parentPlacement)
    {
        if (scanner.Checks.SchemaCheck is { } check)
        {
            _rules.BeginRecord(scanner, check, parentPlacement);
        }

        _isBuilding = _builder is not null && _result.Count >= _alreadyDone;
        if (_isBuilding)
        {
            _builder!.Build(scanner, parent);
        }
        else
        {
            scanner.Divert(_job.Options.UnbuiltRecords ?? Ignore);
        }
    }
}
