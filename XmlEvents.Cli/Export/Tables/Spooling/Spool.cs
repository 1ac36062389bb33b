using System.Buffers;
using System.Text;

namespace XmlEvents.Cli;

/// <summary>Records of one source that follow each other in the spool.</summary>
/// <param name="Source">The source's name.</param>
/// <param name="Records">Each one's <see cref="Tokens"/>.</param>
internal sealed record SpoolBlock(string Source, List<ArraySegment<byte>> Records);

/// <summary>
/// Keeps the records until the last has been seen, and then gives them back once. Each entry has its length before it,
/// which is doubled, and odd for the name of a new source.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int BufferSize = 256 << 10;

    private readonly ArrayBufferWriter<byte> _buffer = new(BufferSize);
    private readonly byte[] _header = new byte[Tokens.LongestNumber];
    private readonly SpoolFile _file = new();
    private string? _source;
    private long _entries;

    public bool IsEmpty => _source is null;

    public void Add(string source, ReadOnlySpan<byte> record)
    {
        if (source != _source)
        {
            _source = source;
            AddEntry(Encoding.UTF8.GetBytes(source), isSource: true);
        }

        AddEntry(record, isSource: false);
    }

    /// <summary>Every record in order.</summary>
    /// <param name="size">The most bytes in a block, unless it is one record.</param>
    public IEnumerable<SpoolBlock> Read(int size)
    {
        var entries = new BinaryReader(_file.ReadWith(_buffer.WrittenSpan));
        var block = new SpoolBlock("", []);
        ArraySegment<byte> room = ArraySegment<byte>.Empty;
        for (long left = _entries; left > 0; left--)
        {
            long header = entries.Read7BitEncodedInt64();
            int length = (int)(header >> 1);
            bool isSource = (header & 1) == 1;
            if (block.Records.Count > 0 && (isSource || length > room.Count))
            {
                yield return block;
                block = block with { Records = [] };
            }

            room = length <= room.Count ? room : PooledArrays.Allocate<byte>(Math.Max(size, length));
            ArraySegment<byte> entry = room[..length];
            room = room[length..];
            entries.BaseStream.ReadExactly(entry);
            if (isSource)
            {
                block = block with { Source = Encoding.UTF8.GetString(entry) };
            }
            else
            {
                block.Records.Add(entry);
            }
        }

        if (block.Records.Count > 0)
        {
            yield return block;
        }
    }

    public void Dispose() => _file.Dispose();

    private void AddEntry(ReadOnlySpan<byte> entry, bool isSource)
    {
        _entries++;
        _buffer.Write(_header.AsSpan(0, Tokens.WriteNumber(_header, 0, 2L * entry.Length + (isSource ? 1 : 0))));

        // A short output never needs the disk.
        if (_buffer.WrittenCount + (long)entry.Length + _header.Length <= BufferSize)
        {
            _buffer.Write(entry);
            return;
        }

        _file.Append(_buffer.WrittenSpan);
        _file.Append(entry);
        _buffer.ResetWrittenCount();
    }
}
