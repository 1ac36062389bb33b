using System.Text;

namespace XmlEvents.Cli;

/// <summary>The first few different values at a path, trimmed and cut short. A value may come in pieces.</summary>
internal sealed class Samples
{
    private const int Most = 3;
    private const int Longest = 40;

    private readonly List<string> _values = [];
    private readonly StringBuilder _pending = new();
    private bool _isCut;

    public IReadOnlyList<string> Values => _values;

    public bool IsFull => _values.Count == Most;

    /// <summary>Takes the next piece of a value.</summary>
    public void Append(ReadOnlySpan<char> piece)
    {
        piece = _pending.Length == 0 ? piece.TrimStart(TextNode.Whitespace) : piece;
        int taken = Math.Min(piece.Length, Longest - _pending.Length);
        _pending.Append(piece[..taken]);
        _isCut = _isCut || piece[taken..].ContainsAnyExcept(TextNode.Whitespace);
    }

    public void EndValue()
    {
        if (_pending.Length == 0)
        {
            return;
        }

        _pending.Length -= char.IsHighSurrogate(_pending[^1]) ? 1 : 0;
        string start = _pending.ToString();
        Keep(_isCut ? start + "…" : start.AsSpan().TrimEnd(TextNode.Whitespace).ToString());
        _pending.Clear();
        _isCut = false;
    }

    /// <summary>Fills up from a later document's, and returns this.</summary>
    public Samples Add(Samples later)
    {
        later._values.ForEach(Keep);
        return this;
    }

    private void Keep(string value)
    {
        if (!IsFull && !_values.Contains(value))
        {
            _values.Add(value);
        }
    }
}
