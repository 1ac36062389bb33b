using System.Buffers;
using System.Runtime.InteropServices;

namespace XmlEvents.Cli;

/// <summary>
/// One column of a row group: its values as UTF-8, and Parquet's two levels for each entry. Those are kept as runs, so
/// that a column which few rows have costs next to nothing.
/// </summary>
internal sealed class ColumnBuffer
{
    private const int BytesOfRun = 8;
    private const int SpareThatStays = 1024;

    private readonly List<int> _ends = [];
    private readonly List<Run> _runs = [];
    private ArrayBufferWriter<byte> _bytes = new();

    public int ValueCount => _ends.Count;

    /// <summary>Values, nulls and empty lists.</summary>
    public int EntryCount { get; private set; }

    public long Size => _bytes.WrittenCount + (long)_ends.Count * sizeof(int) + (long)_runs.Count * BytesOfRun;

    public ReadOnlyMemory<byte> ValueAt(int index) =>
        _bytes.WrittenMemory[(index == 0 ? 0 : _ends[index - 1]).._ends[index]];

    public void AddEntry(int repetition, int definition)
    {
        EntryCount++;
        Span<Run> runs = CollectionsMarshal.AsSpan(_runs);
        if (!runs.IsEmpty && runs[^1].Repetition == repetition && runs[^1].Definition == definition)
        {
            runs[^1].Count++;
        }
        else
        {
            _runs.Add(new((short)repetition, (short)definition, 1));
        }
    }

    public void AddValue(ReadOnlySpan<byte> value)
    {
        PooledArrays.Expect(value.Length);
        value.CopyTo(_bytes.GetSpan(value.Length));
        _bytes.Advance(value.Length);
        _ends.Add(_bytes.WrittenCount);
    }

    public void CopyLevels(Span<int> repetitions, Span<int> definitions)
    {
        int at = 0;
        foreach (Run run in CollectionsMarshal.AsSpan(_runs))
        {
            for (int end = at + run.Count; at < end; at++)
            {
                repetitions[at] = run.Repetition;
                definitions[at] = run.Definition;
            }
        }
    }

    /// <summary>Empties it. Unused room is freed, or each column would keep that of its largest group.</summary>
    public void Clear()
    {
        if (IsOversized(_bytes.Capacity, _bytes.WrittenCount))
        {
            _bytes = new();
        }

        _bytes.ResetWrittenCount();
        Clear(_ends);
        Clear(_runs);
        EntryCount = 0;
    }

    private static bool IsOversized(int capacity, int used) => capacity > 3L * used + SpareThatStays;

    private static void Clear<T>(List<T> list)
    {
        int capacity = IsOversized(list.Capacity, list.Count) ? 0 : list.Capacity;
        list.Clear();
        list.Capacity = capacity;
    }

    private record struct Run(short Repetition, short Definition, int Count);
}
