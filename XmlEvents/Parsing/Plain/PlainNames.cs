using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Plain;

/// <summary>What a written name means as that of an element, or of an attribute.</summary>
internal struct Meaning(Prefix prefix)
{
    /// <summary>What its namespace depends on.</summary>
    public readonly Prefix Prefix = prefix;

    /// <summary>What it meant when it was last resolved.</summary>
    public NodeName? Name;

    /// <summary>The namespace under which <see cref="Number"/> is all that its row needs. Any other needs a closer look.</summary>
    public object QuickUri = prefix;

    public int Number;

    public readonly bool IsQuick => ReferenceEquals(QuickUri, Prefix.Uri);
}

/// <summary>A name as it is written. It has been checked.</summary>
internal sealed class PlainName(Vector128<byte> head, byte[] utf8, string localName, Prefix prefix, Prefix ofAttribute)
{
    public Meaning AsElement = new(prefix);
    public Meaning AsAttribute = new(ofAttribute);

    /// <summary>The number of the latest tag that had it as an attribute.</summary>
    public long LatestTag;

    /// <summary>Its first sixteen bytes, or all of them and then zeros.</summary>
    public Vector128<byte> Head { get; } = head;

    public byte[] Utf8 => utf8;

    public string LocalName => localName;

    /// <summary>1 if it has a prefix, and otherwise 0.</summary>
    public int Prefixes { get; } = prefix.Name.Length > 0 ? 1 : 0;

    /// <summary>For an element that the DTD gives defaults or typed attributes: its declarations.</summary>
    public DtdElement? Type { get; set; }
}

/// <summary>Finds names by their bytes. Each is checked and counted once, when it is added.</summary>
/// <param name="counted">The parser's names, which are limited.</param>
/// <param name="bindings">Its prefixes.</param>
internal sealed class PlainNames(GuardedNameTable counted, Bindings bindings)
{
    // A document that is made to fill one slot, or the whole table, is left to XmlReader.
    private const int MostProbes = 8;
    private const int MostSlots = 1 << 15;
    private const int FirstSlots = 128;

    // An attribute without a prefix is in no namespace, whatever the default is.
    private static readonly Prefix NoPrefix = new("", "");
    private static readonly Prefix Xmlns = new("", NodeName.XmlnsNamespace);

    private PlainName?[] _slots = new PlainName?[FirstSlots];
    private int _count;
    private long _tags;

    /// <summary>A number that no tag has had.</summary>
    public long NextTag() => ++_tags;

    public void Clear()
    {
        _slots = new PlainName?[FirstSlots];
        _count = 0;
    }

    /// <summary>The known name at an offset, or null.</summary>
    /// <param name="bytes">An array with sixteen bytes or more after the limit.</param>
    /// <param name="start">Where the name starts.</param>
    /// <param name="limit">Where the input ends.</param>
    /// <param name="length">How long the name is.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlainName? Find(byte[] bytes, int start, int limit, out int length)
    {
        var first = Sixteen.At(bytes, start);
        length = first.EndOfName;
        Vector128<byte> head = first.Head(length);
        PlainName?[] slots = _slots;
        PlainName? name = slots[Hash(head, 0) & (slots.Length - 1)];
        if (name is null || name.Head != head || length == Sixteen.Count)
        {
            name = Search(bytes, start, limit);
            length = name?.Utf8.Length ?? 0;
        }

        return name;
    }

    /// <summary>The name with just these bytes, which is added if it is new; null if it is no qualified name.</summary>
    public PlainName? Get(byte[] bytes, int start, int length)
    {
        PlainName? name = Search(bytes, start, start + length);
        return name is not null ? (name.Utf8.Length == length ? name : null) : Add(bytes, start, length);
    }

    private static int Hash(Vector128<byte> head, ulong tail) =>
        (int)(
            ((head.AsUInt64()[0] * 0x9E3779B97F4A7C15) ^ ((head.AsUInt64()[1] + 31 * tail) * 0xC2B2AE3D27D4EB4F)) >> 48
        );

    private static int Hash(Vector128<byte> head, ReadOnlySpan<byte> name) =>
        Hash(head, name.Length < Sixteen.Count ? 0 : BinaryPrimitives.ReadUInt64LittleEndian(name[^sizeof(ulong)..]));

    private static bool TryPut(PlainName?[] slots, PlainName name)
    {
        int hash = Hash(name.Head, name.Utf8);
        for (int probe = 0; probe < MostProbes; probe++)
        {
            if ((slots[(hash + probe) & (slots.Length - 1)] ??= name) == name)
            {
                return true;
            }
        }

        return false;
    }

    private PlainName? Search(byte[] bytes, int start, int limit)
    {
        int end = start;
        int step;
        do
        {
            step = Sixteen.At(bytes, end).EndOfName;
            end += step;
        } while (step == Sixteen.Count && end < limit);

        ReadOnlySpan<byte> written = bytes.AsSpan(start..end);
        int hash = Hash(Sixteen.At(bytes, start).Head(Math.Min(written.Length, Sixteen.Count)), written);
        for (int probe = 0; probe < MostProbes && _slots[(hash + probe) & (_slots.Length - 1)] is { } name; probe++)
        {
            if (written.SequenceEqual(name.Utf8))
            {
                return name;
            }
        }

        return null;
    }

    private PlainName? Add(byte[] bytes, int start, int length)
    {
        ReadOnlySpan<byte> utf8 = bytes.AsSpan(start, length);
        string written = Utf8.IsValid(utf8) ? Encoding.UTF8.GetString(utf8) : "";
        if (!NameRules.IsName(written) || !NameRules.IsQualified(written) || !counted.HasRoomFor(written))
        {
            return null;
        }

        int colon = written.IndexOf(':', StringComparison.Ordinal);
        Prefix prefix = bindings.PrefixOf(colon < 0 ? "" : counted.Add(written[..colon]));
        Prefix ofAttribute =
            colon > 0 ? prefix
            : written == "xmlns" ? Xmlns
            : NoPrefix;
        Vector128<byte> head = Sixteen.At(bytes, start).Head(Math.Min(length, Sixteen.Count));
        var name = new PlainName(head, utf8.ToArray(), counted.Add(written[(colon + 1)..]), prefix, ofAttribute);

        // A sparse table mostly has a name in its first slot, which is all that the quick search looks at.
        bool isPut = (16 * _count++ < _slots.Length || _slots.Length == MostSlots) && TryPut(_slots, name);
        while (!isPut && _slots.Length < MostSlots)
        {
            var larger = new PlainName?[4 * _slots.Length];
            foreach (PlainName? known in _slots)
            {
                _ = known is not null && TryPut(larger, known);
            }

            _slots = larger;
            isPut = TryPut(_slots, name);
        }

        return isPut ? name : null;
    }
}
