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
        ElementNode? holder = CommonAncestor([left[0], left[^1], right[0], right[^1]], record);
        List<ElementNode>? leftRows = RowsOf(left, holder);
        List<ElementNode>? rightRows = RowsOf(right, holder);
        if (leftRows is null || rightRows is null)
        {
            return null;
        }

        int step = leftRows.Zip(rightRows).TakeWhile(pair => ReferenceEquals(pair.First, pair.Second)).Count();
        bool isUneven =
            step < Math.Max(leftRows.Count, rightRows.Count)
            && leftRows.Concat(rightRows).All(row => row.Name == leftRows[0].Name)
            && leftRows.Intersect(rightRows, ReferenceEqualityComparer.Instance).Any();
        return isUneven ? leftRows.Skip(step).Concat(rightRows.Skip(step)).MinBy(row => row.Position) : null;
    }

    /// <summary>The innermost element that is or holds them all. Null if one lies outside the record.</summary>
    private static ElementNode? CommonAncestor(ElementNode[] elements, RecordNode record)
    {
        List<ElementNode>? common = null;
        foreach (ElementNode element in elements)
        {
            List<ElementNode> way = [element];
            while (!ReferenceEquals(way[^1], record))
            {
                if (way[^1].Parent is not { } parent)
                {
                    return null;
                }

                way.Add(parent);
            }

            way.Reverse();
            common =
            [
                .. way.TakeWhile(
                    (step, depth) => common is null || ReferenceEquals(step, common.ElementAtOrDefault(depth))
                ),
            ];
        }

        return common![^1];
    }

    /// <summary>For each element, the child of the holder that is or holds it. Null if one has none.</summary>
    private static List<ElementNode>? RowsOf(List<ElementNode> elements, ElementNode? holder)
    {
        List<ElementNode> rows = new(elements.Count);
        foreach (ElementNode element in elements)
        {
            ElementNode? row = element;
            while (row is not null && !ReferenceEquals(row.Parent, holder))
            {
                row = row.Parent;
            }

            if (row is null || holder is null)
            {
                return null;
            }

            rows.Add(row);
        }

        return rows;
    }
}
