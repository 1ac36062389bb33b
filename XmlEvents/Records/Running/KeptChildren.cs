using System.Text;
using XmlEvents.Pipeline;
using XmlEvents.Query;
using XmlEvents.Records.Cutting;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Running;

/// <summary>
/// Gives one parser's open ancestors the children that they keep. A record never changes, so an ancestor is made anew
/// for the records after each such child.
/// </summary>
internal sealed class KeptChildren(RecordJob job, KeepRule rule)
{
    private readonly KeptReader _reader = new(job);
    private readonly MissedChildren _missed = new(job.Scan.Context);

    // By depth, from 1.
    private readonly List<Level> _levels = [];

    // The list and the depth for which the levels' holders were made.
    private (KeptList? List, int Depth)? _shown;

    /// <summary>What is kept at the parser's position.</summary>
    public KeptList? List { get; set; }

    /// <summary>Opens an ancestor at a depth, in place of any that was there.</summary>
    /// <returns>Whether the rule names it.</returns>
    public bool Open(RowReader reader, AncestorNode? bare)
    {
        int parents = reader.At.Depth - 1;
        _levels.RemoveRange(parents, _levels.Count - parents);
        ulong parentState = parents == 0 ? rule.Selector.Start : _levels[^1].State;
        bool matches = rule.Selector.Matches(parentState, reader.At.Name, reader.At.Attributes, out ulong state);
        _levels.Add(new(bare, state));
        _shown = null;
        return matches && parents > 0;
    }

    /// <summary>Ends what the elements below a depth keep.</summary>
    public void CloseDownTo(int depth) => List = KeptList.UpTo(List, depth);

    public void Add(KeptElement element) => List = KeptList.Add(List, element, job.Options.MaxKeptSize);

    /// <summary>Keeps an element that an entity supplied, which the cutter cannot see.</summary>
    public void Add(ElementNode element, int depth)
    {
        var place = new Place(element.Line, element.Column);
        Add(new(depth, Encoding.UTF8.GetBytes($"{element}"), place, null) { Node = element });
        if (_levels[depth - 1].Holder is { } parent)
        {
            _missed.WarnOfLate(element.Name, parent.Name, place);
        }
    }

    /// <summary>The parent of a record at a depth, with all that it and its ancestors keep.</summary>
    /// <exception cref="XmlScanException">A kept element is malformed, or too much was to be kept.</exception>
    public AncestorNode? ParentAt(int depth, RowReader reader)
    {
        if (_shown != (List, depth))
        {
            try
            {
                Show(depth, reader);
            }
            catch (XmlScanException e)
            {
                throw new XmlScanException(e.Problem, e.InnerException) { Detail = FaultDetail.KeptElement };
            }

            _shown = (List, depth);
        }

        return depth == 0 ? null : _levels[depth - 1].Holder;
    }

    public void Release() => _reader.Release();

    private void Show(int depth, RowReader reader)
    {
        var lists = new KeptList?[depth];
        for (KeptList? list = KeptList.UpTo(List, depth); list is not null; list = list.Outer)
        {
            lists[list.Last.Depth - 1] = list;
        }

        AncestorNode? parent = null;
        for (int index = 0; index < depth; index++)
        {
            Level level = _levels[index];
            KeptList? list = lists[index];
            if (list is { Last.IsTooLarge: true } && depth - index <= rule.Reach)
            {
                throw TooMuch(level.Bare!).At(reader.Job.Context.SourceName, list.Last.Place, level.Bare!.Path);
            }

            list = list is { Last.IsTooLarge: false } ? list : null;
            if (level.Holder is null || level.List != list || !ReferenceEquals(level.Holder.Parent, parent))
            {
                level.Follow(list, _reader);
                level.Holder = level.Bare!.Holding(parent, level.Children, rule, level.State);
            }

            parent = level.Holder;
        }
    }

    private Fault TooMuch(AncestorNode ancestor) =>
        ScanLimits.Exceeded(
            $"<{ancestor.Name}> would keep more than {SafeText.Number(job.Options.MaxKeptSize)} bytes of children "
                + $"for its later records, as {SafeText.Quote(rule.Selector.Text, 200)} asks.",
            nameof(RecordOptions.MaxKeptSize),
            "--max-kept-size"
        );

    private sealed class Level(AncestorNode? bare, ulong state)
    {
        // It only grows, so the holders for earlier records can share it.
        private Node[] _children = [];
        private int _count;

        public ArraySegment<Node> Children => new(_children, 0, _count);

        public AncestorNode? Bare => bare;

        public ulong State => state;

        public AncestorNode? Holder { get; set; }

        public KeptList? List { get; private set; }

        /// <summary>Takes the children of a list, which mostly is the one before with a few more.</summary>
        public void Follow(KeptList? list, KeptReader reader)
        {
            KeptList? known = list;
            while (known != List && known != list?.Outer)
            {
                known = known!.Before;
            }

            if (known != List)
            {
                _children = [];
                _count = 0;
            }

            foreach (KeptElement element in KeptList.InOrder(list, known))
            {
                if (_count == _children.Length)
                {
                    Array.Resize(ref _children, 2 * _count + 1);
                }

                _children[_count++] = element.Node ??= reader.Read(element);
            }

            List = list;
        }
    }
}
