using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>The values of a constraint's fields for one element.</summary>
internal readonly struct KeySequence(SimpleValue[] values) : IEquatable<KeySequence>
{
    private readonly SimpleValue[] _values = values;

    public bool Equals(KeySequence other) => _values.AsSpan().SequenceEqual(other._values);

    public override bool Equals(object? obj) => obj is KeySequence other && Equals(other);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        foreach (SimpleValue value in _values)
        {
            hash.Add(value);
        }

        return hash.ToHashCode();
    }

    public override string ToString() => string.Join(' ', _values);
}

/// <summary>
/// The values of one key that an element's children hand up to it, for a keyref further out (Part 1, 3.11.5).
/// </summary>
internal sealed class KeyTable
{
    private readonly HashSet<KeySequence> _ambiguous = [];
    private HashSet<KeySequence> _values = [];

    /// <summary>Takes over the values of a child.</summary>
    public void AddChild(HashSet<KeySequence> values)
    {
        HashSet<KeySequence> smaller = values.Count < _values.Count ? values : _values;
        _values = smaller == values ? _values : values;
        foreach (KeySequence value in smaller)
        {
            if (!_values.Add(value))
            {
                _ambiguous.Add(value);
            }
        }
    }

    /// <summary>The element's own values, and those that exactly one child has.</summary>
    public HashSet<KeySequence> Close(HashSet<KeySequence>? own)
    {
        _values.ExceptWith(_ambiguous);
        if (own is not null)
        {
            AddChild(own);
        }

        return _values;
    }
}
