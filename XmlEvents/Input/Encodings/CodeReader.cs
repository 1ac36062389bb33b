using System.Text;

namespace XmlEvents.Input.Encodings;

/// <summary>Turns one input in a code page into UTF-8. A code that it lacks becomes a <see cref="BadByte"/>.</summary>
/// <param name="table">The code page.</param>
/// <param name="isRepaired">Whether bad bytes will be replaced, and not refused.</param>
/// <param name="marksAll">Whether each byte of a bad code is marked, and not only its first.</param>
internal sealed class CodeReader(CodeTable table, bool isRepaired, bool marksAll = false)
{
    // Stands for the character of a shift, which has none.
    private const int Shifted = int.MinValue;

    private Shifts.Set _set;

    /// <summary>Decodes the whole codes in the bytes, and says how many bytes those are.</summary>
    /// <param name="raw">The bytes, from the start of a code.</param>
    /// <param name="isAll">Whether no more will come.</param>
    /// <param name="output">Takes the UTF-8.</param>
    public int Decode(ReadOnlySpan<byte> raw, bool isAll, ByteWindow output)
    {
        Span<byte> room = output.Reserve(raw.Length * BadByte.Length).Span;
        int written = 0;
        ReadOnlySpan<byte> rest = raw;
        while (!rest.IsEmpty)
        {
            if (rest[0] < 0x80 && table.KeepsAscii)
            {
                int end = rest.IndexOfAnyInRange((byte)0x80, (byte)0xFF);
                ReadOnlySpan<byte> ascii = end < 0 ? rest : rest[..end];
                ascii.CopyTo(room[written..]);
                written += ascii.Length;
                rest = rest[ascii.Length..];
                continue;
            }

            (int character, int length) = table.Shifts is { } shifts ? Read(rest, shifts) : table.Read(rest);
            if (length > rest.Length && !isAll)
            {
                break;
            }

            if (character == CodeTable.Lacking)
            {
                length = LengthOfBadCode(rest[..Math.Min(length, rest.Length)]);
                foreach (byte bad in rest[..(marksAll ? length : 1)])
                {
                    written += BadByte.Write(bad, room[written..], isRepaired);
                }
            }
            else if (character != Shifted)
            {
                written += new Rune(character).EncodeToUtf8(room[written..]);
            }

            rest = rest[length..];
        }

        output.Commit(written);
        return raw.Length - rest.Length;
    }

    /// <summary>ASCII after a stray lead byte is no part of it, since it may be markup.</summary>
    private int LengthOfBadCode(ReadOnlySpan<byte> code)
    {
        int ascii = _set == Shifts.Set.Double ? -1 : code[1..].IndexOfAnyInRange((byte)0, (byte)0x7F);
        return ascii < 0 ? code.Length : 1 + ascii;
    }

    private (int Character, int Length) Read(ReadOnlySpan<byte> bytes, Shifts shifts)
    {
        if (shifts.DoublesTilde && bytes.StartsWith("~~"u8))
        {
            return ('~', 2);
        }

        bool startsSequence = false;
        foreach ((byte[] sequence, Shifts.Set set) in shifts.All)
        {
            int common = bytes.CommonPrefixLength(sequence);
            if (common == sequence.Length)
            {
                _set = set;
                return (Shifted, common);
            }

            if (common == bytes.Length)
            {
                return (CodeTable.Lacking, sequence.Length);
            }

            startsSequence |= common > 0;
        }

        return startsSequence || bytes[0] >= 0x80 ? (CodeTable.Lacking, 1) : ReadInSet(bytes);
    }

    private (int Character, int Length) ReadInSet(ReadOnlySpan<byte> bytes)
    {
        int first = bytes[0];
        return _set switch
        {
            _ when first is <= ' ' or 0x7F => (first, 1),
            Shifts.Set.Roman when first is '\\' or '~' => (table[(Shifts.RomanLead << 8) | first], 1),
            Shifts.Set.Kana => (table[(Shifts.KanaLead << 8) | 0x80 | first], 1),
            Shifts.Set.Double => bytes switch
            {
                [_] => (CodeTable.Lacking, 2),
                [_, > (byte)' ' and < 0x7F and var second, ..] => (table[0x8080 | (first << 8) | second], 2),
                _ => (CodeTable.Lacking, 1),
            },
            _ => (first, 1),
        };
    }
}
