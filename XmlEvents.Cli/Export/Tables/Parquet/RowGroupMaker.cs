using System.Collections.Concurrent;
using XmlEvents.Common.Pool;

namespace XmlEvents.Cli;

/// <summary>
/// Takes the spooled records apart into the columns of one row group after another. Every list and every value is
/// optional, so each list adds two to a definition level: one for being there, and one for having an entry.
/// </summary>
internal sealed class RowGroupMaker(TableLayout layout, IEnumerator<SpoolBlock> blocks)
    : ColumnWalk(layout),
        IPoolWorker<ColumnBuffer[]>
{
    private const int MostBytes = 24 << 20;

    // No column has more entries than there are tokens, and its levels are spelt out to be written.
    private const int MostTokens = 2 << 20;

    private readonly int _width = layout.Columns.Length;
    private readonly ConcurrentQueue<ColumnBuffer[]> _free = [];
    private ColumnBuffer[] _group = [];

    /// <summary>Takes back a group that has been written.</summary>
    public void Return(ColumnBuffer[] group)
    {
        Array.ForEach(group, column => column.Clear());
        _free.Enqueue(group);
    }

    // Only filling a group shows where it ends, so all the work is in taking it.
    public ValueTask<bool> TakeAsync()
    {
        _group = _free.TryDequeue(out ColumnBuffer[]? free)
            ? free
            : [.. Enumerable.Range(0, _width).Select(_ => new ColumnBuffer())];
        long tokens = 0;
        while (tokens < MostTokens && _group.Sum(column => column.Size) < MostBytes && blocks.MoveNext())
        {
            foreach (ArraySegment<byte> record in blocks.Current.Records)
            {
                Current.Load(record);
                WalkRow();
                tokens += Current.TokenCount;
            }
        }

        return new(tokens > 0);
    }

    public ValueTask<ColumnBuffer[]> RunAsync(Action<ColumnBuffer[]> writeOff) => new(_group);

    protected override void AddValue(TableNode column, int level, int token)
    {
        ColumnBuffer buffer = _group[column.Column];
        bool isNull = token == SpooledRow.None;
        buffer.AddEntry(level, 2 * column.ListDepth + (isNull ? 0 : 1));
        if (!isNull)
        {
            buffer.AddValue(Current.Text(token).Span);
        }
    }

    protected override void AddEmptyList(TableNode column, int level, int depth) =>
        _group[column.Column].AddEntry(level, 2 * depth - 1);
}
