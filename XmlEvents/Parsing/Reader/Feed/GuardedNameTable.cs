using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Xml;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>
/// XmlReader's name table. The reader calls it for every name that it meets, in the middle of a node too, so this is
/// where names and attributes are counted before they can do harm, and where stand-ins become true names.
/// </summary>
internal sealed class GuardedNameTable : XmlNameTable
{
    private static readonly string OtherXml = new("xml".AsSpan());

    // The names in an XML declaration do not count against the limit.
    private const int ReservedNames = 3;

    // Nor do the reader's own, and ours.
    private static readonly string[] Own =
    [
        "xml",
        "xmlns",
        NodeName.XmlNamespace,
        NodeName.XmlnsNamespace,
        SegmentReader.PauseName,
    ];

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _all =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly ScanLimits _limits;
    private readonly StandIns _standIns;
    private readonly long _mostInTag;
    private long _leftInNode;

    // Hashing a name in full, safely against collisions, costs more than the rest of parsing it. So recent names are
    // found by their ends.
    private RecentTable<Recent> _recent = new();

    public GuardedNameTable(ScanLimits limits, StandIns standIns)
    {
        _limits = limits;
        _standIns = standIns;

        // An attribute has a prefix and a local name. The exact count is checked when the tag is complete.
        _mostInTag = 2L * limits.MaxAttributes + 2;
    }

    /// <summary>How many names it keeps. A long one counts as several, so that this bounds memory.</summary>
    public long Count { get; private set; }

    public bool IsOverfull => Count - ReservedNames > _limits.MaxNames;

    /// <summary>
    /// Told of each reference to an entity that is not predefined, as it is refused.
    /// </summary>
    public Action? OnReference { get; set; }

    /// <summary>Whether the current node's names are all counted as one tag's.</summary>
    public bool IsInContent { get; set; }

    /// <summary>
    /// Whether the reader takes xml:space and xml:lang for plain attributes, and so refuses no value of them. It knows
    /// their prefix by reference, and gets another string of the same letters.
    /// </summary>
    public bool HidesXmlPrefix { get; set; }

    /// <summary>Receives each name that is new here.</summary>
    public List<string>? Added { get; set; }

    /// <summary>
    /// Counts names that another reader of the document met; false, with none added, if they may not fit.
    /// </summary>
    public bool TryAddAll(string[] names)
    {
        long weight = names.Where(name => Get(name) is null).Sum(name => (long)WeightOf(name));
        if (Count + weight - ReservedNames > _limits.MaxNames)
        {
            return false;
        }

        Array.ForEach(names, name => Add(name));
        return true;
    }

    /// <summary>Whether the parts of a name can be added and still leave room for more.</summary>
    public bool HasRoomFor(string name) => Count + 2 * WeightOf(name) + 2 < _limits.MaxNames;

    public void BeginNode() => _leftInNode = _mostInTag;

    public override string Add(char[] array, int offset, int length)
    {
        ReadOnlySpan<char> name = array.AsSpan(offset, length);
        (ulong head, ulong tail) = Ends(name);
        ref Recent recent = ref Slot(head, tail, length);
        string atom = recent.Is(name, head, tail) ? recent.Name! : Recall(name, offset);
        if (OnReference is not null && offset + length < array.Length && array[offset + length] == ';')
        {
            OnReference();
        }
        else if (--_leftInNode < 0 && IsInContent)
        {
            throw _limits.TooManyAttributes();
        }

        return length == 3 && HidesXmlPrefix && array.AsSpan(offset).StartsWith("xml:") ? OtherXml : atom;
    }

    public override string Add(string array) => array.Length == 0 ? string.Empty : Get(array) ?? Keep(array);

    public override string? Get(char[] array, int offset, int length) =>
        length == 0 ? string.Empty
        : _all.TryGetValue(array.AsSpan(offset, length), out string? atom) ? atom
        : null;

    public override string? Get(string array) =>
        array.Length == 0 ? string.Empty
        : _all.Set.TryGetValue(array, out string? atom) ? atom
        : null;

    private static int WeightOf(string name) => 1 + name.Length / ScanLimits.CharactersPerName;

    /// <summary>
    /// A name's first and last characters: four of each if it has so many. They are all of a name of up to eight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Head, ulong Tail) Ends(ReadOnlySpan<char> name)
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(name);
        return name.Length switch
        {
            >= 4 => (MemoryMarshal.Read<ulong>(bytes), MemoryMarshal.Read<ulong>(bytes[^8..])),
            >= 2 => (MemoryMarshal.Read<uint>(bytes), name[^1]),
            _ => (name.IsEmpty ? 0UL : name[0], 0UL),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Recent Slot(ulong head, ulong tail, int length) =>
        ref _recent[(uint)((head * 31 + tail + (ulong)length) * 0x9E3779B97F4A7C15 >> 55)];

    /// <summary>
    /// Finds a name that is not a recent one as it is shown. No name that looks like a stand-in ever is.
    /// </summary>
    private string Recall(ReadOnlySpan<char> shown, int offset)
    {
        ReadOnlySpan<char> name = _standIns.TrueName(shown, offset);
        if (NewNameFinder.IndexOfLetter(name) >= 0)
        {
            return Intern(name);
        }

        (ulong head, ulong tail) = Ends(name);
        ref Recent recent = ref Slot(head, tail, name.Length);
        if (!recent.Is(name, head, tail))
        {
            recent = new(head, tail, Intern(name));
            _recent.CountMiss();
        }

        return recent.Name!;
    }

    private string Intern(ReadOnlySpan<char> name) =>
        name.IsEmpty ? string.Empty
        : _all.TryGetValue(name, out string? atom) ? atom
        : Keep(name.ToString());

    private string Keep(string name)
    {
        if (Array.IndexOf(Own, name) is >= 0 and var own)
        {
            _all.Set.Add(Own[own]);
            return Own[own];
        }

        _all.Set.Add(name);
        Added?.Add(name);
        Count += WeightOf(name);
        return IsOverfull ? throw _limits.TooManyNames() : name;
    }

    private readonly record struct Recent(ulong Head, ulong Tail, string? Name)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Is(ReadOnlySpan<char> name, ulong head, ulong tail) =>
            Head == head
            && Tail == tail
            && Name?.Length == name.Length
            && (name.Length <= 8 || name.SequenceEqual(Name));
    }
}
