namespace XmlEvents.Validation.Datatypes;

/// <summary>What a name in a value stands for, beyond itself.</summary>
internal enum NameRole
{
    None,
    Id,
    IdRef,
    Entity,
}

/// <summary>A value of a simple type. Two are equal if XSD calls them the same, however they were written.</summary>
internal readonly struct SimpleValue : IEquatable<SimpleValue>
{
    private readonly string _key;

    // Null where the key holds the text, which halves what most identity constraints keep.
    private readonly string? _text;
    private readonly (NameRole Role, string Name)[] _names;

    /// <param name="key">As <see cref="ValueBuilder"/> writes it.</param>
    /// <param name="text">With its whitespace normalised.</param>
    /// <param name="names">The IDs, IDREFs and ENTITY names in it.</param>
    public SimpleValue(string key, ReadOnlySpan<char> text, (NameRole Role, string Name)[] names)
    {
        _key = key;
        _text = key.Length > 0 && text.SequenceEqual(key.AsSpan(1)) ? null : text.ToString();
        _names = names;
    }

    public IEnumerable<string> Ids => Names(NameRole.Id);

    public IEnumerable<string> IdRefs => Names(NameRole.IdRef);

    public IEnumerable<string> Entities => Names(NameRole.Entity);

    /// <summary>A text that equal values share, and no others.</summary>
    public string Key => _key;

    public static bool operator ==(SimpleValue left, SimpleValue right) => left.Equals(right);

    public static bool operator !=(SimpleValue left, SimpleValue right) => !left.Equals(right);

    public bool Equals(SimpleValue other) => _key == other._key;

    public override bool Equals(object? obj) => obj is SimpleValue other && Equals(other);

    public override int GetHashCode() => string.GetHashCode(_key, StringComparison.Ordinal);

    /// <summary>The value as it was written, with its whitespace normalised.</summary>
    public override string ToString() => _text ?? _key?[1..] ?? "";

    private string[] Names(NameRole role)
    {
        int count = 0;
        foreach ((NameRole found, _) in _names.AsSpan())
        {
            count += found == role ? 1 : 0;
        }

        string[] names = count == 0 ? [] : new string[count];
        count = 0;
        foreach ((NameRole found, string name) in _names.AsSpan())
        {
            if (found == role)
            {
                names[count++] = name;
            }
        }

        return names;
    }
}
