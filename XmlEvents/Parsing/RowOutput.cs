using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing;

/// <summary>One parser's way to its target: the block that is being written, and the names of all its blocks.</summary>
internal sealed class RowOutput(RowTarget target, NameList names)
{
    public RowTarget Target => target;

    public RowWriter Rows { get; } = new();

    public NameList Names => names;

    /// <summary>Whether rows are thrown away, because the target has had them from another parser.</summary>
    public bool IsMuted { get; set; }

    /// <summary>Gives the target the rows so far, which cover the bytes up to an offset.</summary>
    public void Flush(int end)
    {
        try
        {
            Rows.Finish(end, Names);
            if (!IsMuted && !target.IsStopped && (Rows.Count > 0 || end > Rows.First || Rows.IsRepaired))
            {
                target.Read(Rows);
            }
        }
        finally
        {
            Rows.Clear();
        }
    }
}
