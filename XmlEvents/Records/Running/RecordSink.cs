namespace XmlEvents;

/// <summary>Picks the records out of what a scanner reads, and keeps their ancestors.</summary>
internal sealed class RecordSink : ScanSink
{
    private readonly RecordJob _job;
    private readonly RecordRules _rules;
    private readonly Stack<(ulong State, ElementNode? Element, Placement? Placement)> _open = [];
    private readonly TreeSink? _builder;
    private readonly KeptChildren? _kept;
    private readonly NestedRecordFinder _nested;

    // Builds a kept element that an entity supplies. The cutter brings all others.
    private FlatTreeBuilder? _keptBuilder;
    private bool _isKeeping;
    private BatchResult _result = new();
    private long _alreadyDone;
    private bool _isBuilding;
    private bool _mayHoldRecords;
    private SchemaType? _documentType;
    private XmlProblem? _supplied;

    public RecordSink(RecordJob job, bool buildsTrees, KeptChildren? kept)
        : base(TextMode.None)
    {
        _job = job;
        _rules = new(job);
        _kept = kept;
        _nested = new(job.Selector);
        _builder = buildsTrees ? NewBuilder() : null;
        _open.Push((job.Selector.Start, null, null));
        IgnoresAllText = !buildsTrees && (job.Options.UnbuiltRecords ?? Ignore).IgnoresAllText;
    }

    /// <summary>How many of the open elements lie outside records.</summary>
    public int Depth => _open.Count - 1;

    private bool SeeksNested => _mayHoldRecords && _job.Options.WarnsOfNested && _result.Nested is null;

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
        NodeName name = scanner.Open.Top.Name;
        ulong branches = _job.Selector.BranchesAt(parentState, name, scanner.Attributes, out ulong state);
        if (branches != 0 && !scanner.IsReplaying)
        {
            _result.Branches |= branches;
            _mayHoldRecords = _job.Selector.CanMatchBelow(state);
            StartRecord(scanner, parent, parentPlacement);
            return;
        }

        bool leadsOn = _job.Selector.CanMatchBelow(state);
        AncestorNode? element = leadsOn && _builder is not null ? TreeSink.Ancestor(scanner, parent) : null;
        if (_kept?.Open(scanner, element) == true && parent is not null && scanner.Cursor.Entity is not null)
        {
            _isKeeping = true;
            (_keptBuilder ??= new()).Build(scanner, parent);
            return;
        }

        Placement? placement =
            leadsOn && scanner.Checks.SchemaCheck is { } check
                ? _rules.PlaceAncestor(scanner, check, parentPlacement)
                : null;
        _open.Push((state, element, placement));
    }

    public override void EndElement(NodeSource source)
    {
        _open.Pop();
        if (_kept is not null && !((Scanner)source).IsReplaying)
        {
            _kept.CloseDownTo(Depth);
        }
    }

    public override void Resume(NodeSource source)
    {
        if (_isKeeping)
        {
            EndKeeping((Scanner)source);
            return;
        }

        _result.Count++;
        if (_isBuilding && _builder!.TakeElement() is { } element)
        {
            var record = RecordNode.From(element);
            record.DocumentType = _documentType;
            record.Dtd = _job.Options.MarksRecords ? ((Scanner)source).Dtd.Dtd : null;
            record.Selector = _mayHoldRecords ? _job.Selector : null;
            _result.Found.Add(new(_result.Count, record, null, Supplied: _supplied));
            if (SeeksNested && record.FirstNested() is { } inner)
            {
                _result.Nested = new(
                    XmlErrorCode.Lossy,
                    Selector.NestedRecord,
                    _job.Scan.Context.SourceName,
                    inner.Line,
                    inner.Column,
                    inner.Path
                );
            }
        }
        else if (SeeksNested)
        {
            _result.Nested = _nested.Found;
        }
        else if (_job.Options.MarksRecords)
        {
            _result.Found.Add(new(_result.Count, null, null, Supplied: _supplied));
        }
    }

    public override void Abandon(int depth)
    {
        _builder?.Abandon(depth);
        _keptBuilder?.Abandon(depth);
        _isKeeping = false;
        while (Depth > depth)
        {
            _open.Pop();
        }
    }

    public override void Release()
    {
        _builder?.Release();
        _keptBuilder?.Release();
        _kept?.Release();
    }

    private static XmlProblem RefusalToChange(Scanner scanner) =>
        scanner.Cursor.ProblemInText(
            XmlErrorCode.CannotRewrite,
            $"The entity &{scanner.Cursor.Entity!.Name}; supplies this record, which has no bytes of its own to drop, "
                + "replace or move. Expand the entities first, as 'xmlevents parse' does.",
            scanner.Open.Top.Place
        );

    private void EndKeeping(Scanner scanner)
    {
        _isKeeping = false;
        ElementNode element = _keptBuilder!.TakeElement();
        if (_job.Selector.FindBelow(_open.Peek().State, element) is { } record)
        {
            string message =
                $"An entity supplies <{element.Name}>, which is to be kept but holds the record <{record.Name}>. "
                + "Keep less, by naming the children that are needed.";
            throw scanner.Cursor.Error(new(XmlErrorCode.NotKept, message));
        }

        _kept!.Add(element, Depth);
    }

    private TreeSink NewBuilder() =>
        TreeSink.For(_job.Options.Scanner, (name, attributes, owner, position, place) =>
            new RecordNode(name, attributes, owner, position, place)
        );

    private void StartRecord(Scanner scanner, ElementNode? parent, Placement? parentPlacement)
    {
        _documentType = null;
        if (scanner.Checks.SchemaCheck is { } check)
        {
            _rules.BeginRecord(scanner, check, parentPlacement);
            _documentType = SchemaType.OfDocument(check.Model);
        }

        _supplied = scanner.Cursor.Entity is not null && _job.Options.MarksRecords ? RefusalToChange(scanner) : null;
        _isBuilding = _builder is not null && _result.Count >= _alreadyDone;
        if (_isBuilding)
        {
            _builder!.Build(scanner, _kept is null ? parent : _kept.ParentAt(Depth, scanner));
        }
        else if (SeeksNested)
        {
            _nested.Search(scanner, _open.Peek().State);
        }
        else
        {
            scanner.Divert(_job.Options.UnbuiltRecords ?? Ignore);
        }
    }
}
