using System.Text;
using System.Text.Unicode;

namespace XmlEvents.Input.Sources;

/// <summary>The block before each file of a tar, in the V7, ustar and GNU layouts.</summary>
/// <param name="Name">The name, unless an earlier header gave a longer one.</param>
/// <param name="Type">The type flag.</param>
/// <param name="Size">The bytes that follow.</param>
/// <param name="Stamp">The time and the header's checksum, since the content has none.</param>
internal readonly record struct TarHeader(string Name, char Type, long Size, string Stamp)
{
    public const int Length = 512;

    private static readonly Range SumField = 148..156;

    /// <summary>Whether blocks of a sparse file's map stand between the header and the content.</summary>
    public bool HasSparseMap { get; private init; }

    /// <summary>Whether the bytes start with a header whose checksum is right.</summary>
    public static bool Starts(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Length || Number(bytes[SumField]) is not (> 0 and var stated))
        {
            return false;
        }

        // The field itself counts as spaces. Some old archivers added signed bytes.
        long unsigned = 0;
        long signed = 0;
        for (int i = 0; i < Length; i++)
        {
            byte next = i >= SumField.Start.Value && i < SumField.End.Value ? (byte)' ' : bytes[i];
            unsigned += next;
            signed += (sbyte)next;
        }

        return stated == unsigned || stated == signed;
    }

    /// <summary>Whether the magic of a ustar or GNU header stands anywhere in the bytes.</summary>
    public static bool HasMagic(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOf("ustar\0"u8) >= 0 || bytes.IndexOf("ustar  \0"u8) >= 0;

    /// <summary>Null if the block is no header.</summary>
    public static TarHeader? Read(ReadOnlySpan<byte> block)
    {
        if (!Starts(block) || Number(block[124..136]) is not { } size)
        {
            return null;
        }

        // GNU's layout has another magic, and other fields where ustar has the name's folders.
        string folders = block[257..].StartsWith("ustar\0"u8) ? Text(block[345..500]) : "";
        string name = Text(block[..100]);
        return new(
            folders.Length > 0 ? $"{folders}/{name}" : name,
            (char)block[156],
            size,
            $"tar {Convert.ToHexString(block[136..156])}"
        )
        {
            HasSparseMap = block[156] == 'S' && block[482] != 0,
        };
    }

    /// <summary>Text up to its NUL. A tar does not say its encoding; what is not UTF-8 is taken for Latin-1.</summary>
    public static string Text(ReadOnlySpan<byte> field)
    {
        field = field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field;
        return (Utf8.IsValid(field) ? Encoding.UTF8 : Encoding.Latin1).GetString(field);
    }

    /// <summary>Octal digits, or from 8 GiB on a marked binary number.</summary>
    private static long? Number(ReadOnlySpan<byte> field)
    {
        bool isBinary = field[0] == 0x80;
        long number = 0;
        foreach (byte digit in isBinary ? field[1..] : field.Trim(" \0"u8))
        {
            if (number >= 1L << 54 || (!isBinary && digit is < (byte)'0' or > (byte)'7'))
            {
                return null;
            }

            number = isBinary ? (number << 8) + digit : (number << 3) + digit - '0';
        }

        return number;
    }
}
