namespace XmlEvents.Cli;

/// <summary>
/// Notices two fields whose lists look like pairs and are not: both come from one repeated element, and some of those
/// have a value for only one of the fields, or several. Any thread may use it.
/// </summary>
internal sealed class LineUpCheck
{
    private readonly Loss _loss = new();
    private readonly Field[] _fields;
    private readonly (int Left, int Right)[] _pairs;

    public LineUpCheck(Field[] fields)
    {
        _fields = [.. fields.Where(field => field.Sought is not null)];
        _pairs =
        [
            .. from right in Enumerable.Range(0, _fields.Length)
            from left in Enumerable.Range(0, right)
            where _fields[left].MayShareElementsWith(_fields[right])
            select (left, right),
        ];
    }

    public void Inspect(RecordNode record, RecordNotes notes)
    {
        if (_pairs.Length == 0 || !_loss.IsNews)
        {
            return;
        }

        var found = new List<ElementNode>?[_fields.Length];
        foreach ((int left, int right) in _pairs)
        {
            found[left] ??= _fields[left].ElementsIn(record);
            found[right] ??= _fields[right].ElementsIn(record);
            if (FindUneven(found[left]!, found[right]!, record) is { } uneven)
            {
                notes.Add(
                    _loss,
                    $"The values of {SafeText.Quote(_fields[left].Name)} and {SafeText.Quote(_fields[right].Name)} "
                        + $"do not line up: this <{uneven.Name}> has more of one than of the other. "
                        + $"--select {uneven.Name} makes each a record, from which '../' leads back up.",
                    uneven
                );
                return;
            }
        }
    }

    /// <summary>The first of the repeated elements at which the lists get out of step, or null.</summary>
    private static ElementNode? FindUneven(List<ElementNode> left, List<ElementNode> right, RecordNode record)
    {
        if (left.Count == 0 || right.Count == 0 || left.Count + right.Count == 2)
        {
            return null;
        }

        // The lists are in document order, so what holds their ends holds all of them.
        ElementNode? holder = Holder(Holder(left[0], left[^1]), Holder(right[0], right[^1]));
        if (holder is null || Depth(holder) < Depth(record))
        {
            return null;
        }

        string? name = RowOf(left[0], holder)?.Name;
        if (
            name is null
            || RowsOf(right, holder, name) is not { } rights
            || RowsOf(left, holder, name) is not { } lefts
        )
        {
            return null;
        }

        int step = lefts.Zip(rights).TakeWhile(pair => ReferenceEquals(pair.First, pair.Second)).Count();
        bool isUneven =
            step < Math.Max(lefts.Count, rights.Count)
            && lefts.Intersect(rights, ReferenceEqualityComparer.Instance).Any();
        return isUneven ? lefts.Skip(step).Concat(rights.Skip(step)).MinBy(row => row.Position) : null;
    }

    /// <summary>The innermost element that is or holds both.</summary>
    private static ElementNode? Holder(ElementNode? left, ElementNode? right)
    {
        int lead = Depth(left) - Depth(right);
        while (!ReferenceEquals(left, right))
        {
            left = lead >= 0 ? left!.Parent : left;
            right = lead <= 0 ? right!.Parent : right;
            lead -= Math.Sign(lead);
        }

        return left;
    }

    private static int Depth(ElementNode? element)
    {
        int depth = 0;
        for (; element is not null; element = element.Parent)
        {
            depth++;
        }

        return depth;
    }

    /// <summary>The child of the holder that is or holds an element.</summary>
    private static ElementNode? RowOf(ElementNode? element, ElementNode holder)
    {
        while (element is not null && !ReferenceEquals(element.Parent, holder))
        {
            element = element.Parent;
        }

        return element;
    }

    /// <summary>The row of each element. Null unless all have one of the name.</summary>
    private static List<ElementNode>? RowsOf(List<ElementNode> elements, ElementNode holder, string name)
    {
        List<ElementNode> rows = [];
        foreach (ElementNode element in elements)
        {
            if (RowOf(element, holder) is not { } row || row.Name != name)
            {
                return null;
            }

            rows.Add(row);
        }

        return rows;
    }
}
