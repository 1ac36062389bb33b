using System.Numerics;
using System.Text;

namespace XmlEvents.Input.Encodings;

/// <summary>Writes the characters of one document in a code page.</summary>
internal sealed class CodeWriter(CodeTable table)
{
    /// <summary>The most bytes that a character takes, with the shift before it.</summary>
    public const int LongestCode = 8;

    private Shifts.Set _set;
    private bool _hasAnnounced;

    /// <summary>Writes a character, and says in how many bytes: in none if the page lacks it.</summary>
    public int Write(Rune character, Span<byte> room)
    {
        if (character.IsAscii && table.KeepsAscii)
        {
            room[0] = (byte)character.Value;
            return 1;
        }

        if (table.CodeOf(character) is not { } code)
        {
            return 0;
        }

        if (table.Shifts is not { } shifts)
        {
            return WriteCode(code, room);
        }

        int shift = ShiftTo(Shifts.SetOf(code), room);
        uint sevenBits =
            _set == Shifts.Set.Double ? code & 0x7F7F
            : code == '~' && shifts.DoublesTilde ? 0x7E7E
            : code & 0x7F;
        return shift + WriteCode(sevenBits, room[shift..]);
    }

    /// <summary>Writes what a document must end with, and says in how many bytes.</summary>
    public int End(Span<byte> room) => ShiftTo(Shifts.Set.Ascii, room);

    private static int WriteCode(uint code, Span<byte> room)
    {
        int length = (BitOperations.Log2(code) / 8) + 1;
        for (int i = 0; i < length; i++)
        {
            room[i] = (byte)(code >> (8 * (length - 1 - i)));
        }

        return length;
    }

    private int ShiftTo(Shifts.Set set, Span<byte> room)
    {
        if (set == _set)
        {
            return 0;
        }

        byte[] announcement = _hasAnnounced ? [] : table.Shifts!.Announcement;
        byte[] sequence = table.Shifts!.All.First(each => each.Set == set).Sequence;
        announcement.CopyTo(room);
        sequence.CopyTo(room[announcement.Length..]);
        _hasAnnounced = true;
        _set = set;
        return announcement.Length + sequence.Length;
    }
}
