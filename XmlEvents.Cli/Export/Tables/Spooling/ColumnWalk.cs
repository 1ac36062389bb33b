namespace XmlEvents.Cli;

/// <summary>
/// Takes a row apart into columns. A column gets an entry for each element that repeats above its value, also for one
/// that lacks the value, so the lists of neighbouring columns line up.
/// </summary>
internal abstract class ColumnWalk(TableLayout layout)
{
    protected SpooledRow Current { get; } = new(layout);

    protected void WalkRow() => Walk(layout.Record, SpooledRow.Top, 0);

    /// <param name="column">The column.</param>
    /// <param name="level">The depth of the list that this entry goes on with; 0 if it is the row's first.</param>
    /// <param name="token">The value, or <see cref="SpooledRow.None"/> for null.</param>
    protected abstract void AddValue(TableNode column, int level, int token);

    /// <param name="column">The column.</param>
    /// <param name="level">As for a value.</param>
    /// <param name="depth">The depth of the list that is empty, from 1.</param>
    protected abstract void AddEmptyList(TableNode column, int level, int depth);

    private void Walk(TableNode node, int token, int level)
    {
        if (node.Column != TableNode.NoColumn)
        {
            AddValue(node, level, Current.HasText(token) ? token : SpooledRow.None);
        }

        foreach (TableNode child in node.Children)
        {
            int first = Current.Take(token, child);
            if (child.Repeats && first == SpooledRow.None)
            {
                WalkEmpty(child, level, child.ListDepth);
                continue;
            }

            Walk(child, first, level);
            while (child.Repeats && Current.Take(token, child) is not SpooledRow.None and var next)
            {
                Walk(child, next, child.ListDepth);
            }
        }
    }

    private void WalkEmpty(TableNode node, int level, int depth)
    {
        if (node.Column != TableNode.NoColumn)
        {
            AddEmptyList(node, level, depth);
        }

        foreach (TableNode child in node.Children)
        {
            WalkEmpty(child, level, depth);
        }
    }
}
