using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace XmlEvents.Cli;

/// <summary>
/// One cell of RFC 4180: the values of a column in one record, joined by '|'. It counts the empty ones and does not hold
/// them, since a record can have as many in each column as it has elements.
/// </summary>
internal sealed class CsvCell
{
    private const byte Joint = (byte)'|';
    private const int LongestExcerpt = 4096;

    private static readonly SearchValues<byte> NeedQuotes = SearchValues.Create(",\"\r\n"u8);

    private readonly List<(int Index, ReadOnlyMemory<byte> Text)> _values = [];
    private bool _needsQuotes;

    /// <summary>How many values it has, with the empty ones.</summary>
    public int Count { get; private set; }

    public bool HasJointInValue { get; private set; }

    /// <summary>All that comes before the first '|' that joins.</summary>
    public ReadOnlySpan<byte> First => _values is [(0, var text), ..] ? text.Span : [];

    public void Add(ReadOnlyMemory<byte> text)
    {
        if (!text.IsEmpty)
        {
            _values.Add((Count, text));
            _needsQuotes |= text.Span.ContainsAny(NeedQuotes);
            HasJointInValue |= text.Span.Contains(Joint);
        }

        Count++;
    }

    public void Clear()
    {
        _values.Clear();
        _needsQuotes = false;
        HasJointInValue = false;
        Count = 0;
    }

    /// <summary>Enough of its start for a message.</summary>
    public string Excerpt()
    {
        var text = new StringBuilder();
        int joints = 0;
        foreach ((int index, ReadOnlyMemory<byte> value) in _values.TakeWhile(_ => text.Length < LongestExcerpt))
        {
            text.Append('|', index - joints);
            text.Append(Encoding.UTF8.GetString(value.Span[..Math.Min(value.Length, LongestExcerpt)]));
            joints = index;
        }

        return text.Append('|', Count - 1 - joints).ToString();
    }

    /// <summary>Writes it, and the comma or the line break that follows.</summary>
    /// <param name="line">Where it goes.</param>
    /// <param name="column">Its index in the row.</param>
    /// <param name="width">How many cells the row has.</param>
    /// <param name="isGuarded">Whether it gets an apostrophe before it.</param>
    public void WriteTo(LineBuffer line, int column, int width, bool isGuarded)
    {
        // Readers skip an empty line.
        bool isQuoted = _needsQuotes || (width == 1 && Count <= 1 && _values.Count == 0);
        line.Write(isQuoted ? "\""u8 : []);
        line.Write(isGuarded ? "'"u8 : []);
        int joints = 0;
        foreach ((int index, ReadOnlyMemory<byte> text) in CollectionsMarshal.AsSpan(_values))
        {
            WriteJoints(index - joints, line);
            WriteValue(text.Span, line);
            joints = index;
        }

        WriteJoints(Count - 1 - joints, line);
        line.Write(isQuoted ? "\""u8 : []);
        line.Write(column < width - 1 ? ","u8 : "\r\n"u8);
    }

    private static void WriteJoints(int count, LineBuffer line)
    {
        if (count > 0)
        {
            line.GetSpan(count)[..count].Fill(Joint);
            line.Advance(count);
        }
    }

    private void WriteValue(ReadOnlySpan<byte> text, LineBuffer line)
    {
        while (_needsQuotes && text.IndexOf((byte)'"') is >= 0 and var quote)
        {
            line.Write(text[..quote]);
            line.Write("\"\""u8);
            text = text[(quote + 1)..];
        }

        line.Write(text);
    }
}
