using System.Globalization;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Validation.Datatypes;

/// <summary>
/// Gathers the key of a value, and the names in it. Each atom is a mark for its primitive, which is a control character
/// that XML cannot hold, and then the one text that its primitive has for the value.
/// </summary>
internal sealed class ValueBuilder : IDisposable
{
    private const int LargestKept = 1 << 14;
    private const int LongestNumber = 20;

    [ThreadStatic]
    private static ValueBuilder? _spare;

    private readonly List<(NameRole Role, string Name)> _names = [];
    private char[] _key = new char[256];
    private int _length;

    /// <summary>How much has been gathered, for <see cref="KeySince"/> and <see cref="Rewind"/>.</summary>
    public (int Length, int Names) Position => (_length, _names.Count);

    /// <summary>An empty builder. Disposing of it keeps it for this thread's next value.</summary>
    public static ValueBuilder Rent()
    {
        ValueBuilder builder = _spare ?? new();
        _spare = null;
        return builder;
    }

    public void Dispose()
    {
        Rewind(default);
        _spare = _key.Length <= LargestKept ? this : null;
    }

    public ReadOnlySpan<char> KeySince((int Length, int Names) position) => _key.AsSpan(position.Length.._length);

    public void Rewind((int Length, int Names) position)
    {
        _length = position.Length;
        _names.RemoveRange(position.Names, _names.Count - position.Names);
    }

    public void AddName(NameRole role, ReadOnlySpan<char> name) => _names.Add((role, name.ToString()));

    /// <summary>Makes the key longer, and gives the new part to be filled.</summary>
    public Span<char> Extend(int count)
    {
        if (_key.Length - _length < count)
        {
            Array.Resize(ref _key, (int)Math.Min(Math.Max((long)_length + count, 2L * _key.Length), Array.MaxLength));
        }

        _length += count;
        return _key.AsSpan(_length - count, count);
    }

    public void Append(char mark) => Extend(1)[0] = mark;

    public void Append(ReadOnlySpan<char> text) => text.CopyTo(Extend(text.Length));

    /// <summary>Adds the number and a colon.</summary>
    public void Append(long number)
    {
        number.TryFormat(Extend(LongestNumber), out int written, provider: CultureInfo.InvariantCulture);
        _length -= LongestNumber - written;
        Append(':');
    }

    public void AppendWhole(WholeNumber number)
    {
        foreach (long limb in number.Limbs)
        {
            Append(limb);
        }

        Append(number.Top);
        Append(';');
    }

    public SimpleValue ToValue(ReadOnlySpan<char> text) => new(new(_key, 0, _length), text, _names.ToArray());
}
