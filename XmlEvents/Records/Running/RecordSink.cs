using XmlEvents.Parsing.Rows;
using XmlEvents.Pipeline;
using XmlEvents.Pipeline.Trees;
using XmlEvents.Query;

namespace XmlEvents.Records.Running;

/// <summary>Picks the records out of the rows, and keeps their ancestors.</summary>
internal sealed class RecordSink : ScanSink
{
    private readonly RecordJob _job;
    private readonly RecordRules _rules;
    private readonly Stack<(ulong State, ElementNode? Element, Placement? Placement)> _open = [];
    private readonly TreeSink? _builder;
    private readonly KeptChildren? _kept;
    private readonly NestedRecordFinder _nested;

    // Builds a kept element that an entity supplies. The cutter brings all others.
    private TreeBuilder? _keptBuilder;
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

    public override void StartElement(RowReader reader)
    {
        (ulong parentState, ElementNode? parent, Placement? parentPlacement) = _open.Peek();
        NodeName name = reader.At.Name;
        ulong branches = _job.Selector.BranchesAt(parentState, name, reader.At.Attributes, out ulong state);
        if (branches != 0 && !reader.At.Block.IsReplayed)
        {
            _result.Branches |= branches;
            bool isAskedFor = _builder is not null || _job.Options.WarnsOfNested;
            _mayHoldRecords = isAskedFor && _job.Selector.CanMatchBelow(state) && !_nested.IsClear(reader.At);
            StartRecord(reader, parent, parentPlacement);
            return;
        }

        bool leadsOn = _job.Selector.CanMatchBelow(state);
        AncestorNode? element = leadsOn && _builder is not null ? TreeSink.Ancestor(reader, parent) : null;
        if (_kept?.Open(reader, element) == true && parent is not null && reader.Entity is not null)
        {
            _isKeeping = true;
            (_keptBuilder ??= new()).Build(reader, parent);
            return;
        }

        Placement? placement =
            leadsOn && reader.Validators?.Xsd is { } check
                ? _rules.PlaceAncestor(reader, check, parentPlacement)
                : null;
        _open.Push((state, element, placement));
    }

    public override void EndElement(RowReader reader)
    {
        _open.Pop();
        if (_kept is not null && !reader.At.Block.IsReplayed)
        {
            _kept.CloseDownTo(Depth);
        }
    }

    public override void Resume(RowReader reader)
    {
        if (_isKeeping)
        {
            EndKeeping(reader);
            return;
        }

        _result.Count++;
        if (_isBuilding && _builder!.TakeElement() is { } element)
        {
            var record = RecordNode.From(element);
            record.DocumentType = _documentType;
            record.Dtd = _job.Options.MarksRecords ? reader.Dtd : null;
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

    private static XmlProblem RefusalToChange(RowReader reader)
    {
        var fault = new Fault(
            XmlErrorCode.CannotRewrite,
            $"The entity &{reader.Entity!.Name}; supplies this record, which has no bytes of its own to drop, "
                + "replace or move. Expand the entities first, as 'xmlevents parse' does."
        );
        return reader
            .Entity.Locate(fault, new(reader.At.Context.SourceName, reader.At.Place, reader.At.Path))
            .ToProblem();
    }

    private void EndKeeping(RowReader reader)
    {
        _isKeeping = false;
        ElementNode element = _keptBuilder!.TakeElement();
        if (_job.Selector.FindBelow(_open.Peek().State, element) is { } record)
        {
            string message =
                $"An entity supplies <{element.Name}>, which is to be kept but holds the record <{record.Name}>. "
                + "Keep less, by naming the children that are needed.";
            throw reader.At.ErrorAt(new(XmlErrorCode.NotKept, message), reader.At.Place);
        }

        _kept!.Add(element, Depth);
    }

    private TreeSink NewBuilder() =>
        TreeSink.For(_job.Options.Scanner, (name, attributes, owner, position, place) =>
            new RecordNode(name, attributes, owner, position, place)
        );

    private void StartRecord(RowReader reader, ElementNode? parent, Placement? parentPlacement)
    {
        _documentType = null;
        if (reader.Validators?.Xsd is { } check)
        {
            _rules.BeginRecord(reader, check, parentPlacement);
            _documentType = SchemaType.OfDocument(check.Model);
        }

        _supplied = reader.Entity is not null && _job.Options.MarksRecords ? RefusalToChange(reader) : null;
        _isBuilding = _builder is not null && _result.Count >= _alreadyDone;
        if (_isBuilding)
        {
            _builder!.Build(reader, _kept is null ? parent : _kept.ParentAt(Depth, reader));
        }
        else if (SeeksNested)
        {
            _nested.Search(reader, _open.Peek().State);
        }
        else
        {
            reader.Divert(_job.Options.UnbuiltRecords ?? Ignore);
        }
    }
}
