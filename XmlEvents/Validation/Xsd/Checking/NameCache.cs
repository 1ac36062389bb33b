using System.Runtime.CompilerServices;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>
/// What one check has learnt about a name within some part of the model. Both are found by reference, so no text is
/// hashed or compared.
/// </summary>
internal sealed class NameCache<T>
    where T : class
{
    private const int FirstSize = 32;
    private const int LargestSize = 1 << 15;

    private Entry[] _entries = new Entry[FirstSize];
    private int _count;

    // An owner is mostly asked about several names in a row.
    private (object? Owner, int Hash) _latest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T? Find(object owner, NodeName name) => EntryFor(owner, name).Value;

    /// <summary>Keeps a value that was not found, and gives it back.</summary>
    public T Add(object owner, NodeName name, T value)
    {
        if (2 * ++_count > _entries.Length)
        {
            Grow();
        }

        EntryFor(owner, name) = new(owner, name, value);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Entry EntryFor(object owner, NodeName name)
    {
        Entry[] entries = _entries;
        if (!ReferenceEquals(owner, _latest.Owner))
        {
            _latest = (owner, RuntimeHelpers.GetHashCode(owner));
        }

        for (
            int slot = _latest.Hash + (name.Number >= 0 ? 7 * name.Number : RuntimeHelpers.GetHashCode(name));
            ;
            slot++
        )
        {
            ref Entry entry = ref entries[slot & (entries.Length - 1)];
            if ((entry.Name == name && entry.Owner == owner) || entry.Name is null)
            {
                return ref entry;
            }
        }
    }

    /// <summary>Doubles the table or, at its largest, starts again.</summary>
    private void Grow()
    {
        Entry[] kept = _entries.Length < LargestSize ? _entries : [];
        _entries = new Entry[Math.Max(2 * kept.Length, FirstSize)];
        _count = kept.Length == 0 ? 1 : _count;
        foreach (Entry entry in kept)
        {
            if (entry.Name is not null)
            {
                EntryFor(entry.Owner, entry.Name) = entry;
            }
        }
    }

    private readonly record struct Entry(object Owner, NodeName? Name, T? Value);
}
