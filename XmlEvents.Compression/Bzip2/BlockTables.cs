using System.Buffers;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>What stands before a block's symbols: the bytes that it uses, its codes, and where each applies.</summary>
internal sealed class BlockTables : IDisposable
{
    private const int MostCodes = 6;

    private byte[] _selectors = [];
    private int _selectorCount;

    private BlockTables(byte[] usedBytes) => UsedBytes = usedBytes;

    /// <summary>In ascending order.</summary>
    public byte[] UsedBytes { get; }

    public HuffmanCode[] Codes { get; private set; } = [];

    /// <summary>For each group of symbols, the index of its code.</summary>
    public ReadOnlySpan<byte> Selectors => _selectors.AsSpan(0, _selectorCount);

    public static BlockTables Read(ref BitReader bits)
    {
        var tables = new BlockTables(ReadUsedBytes(ref bits));
        int codeCount = (int)bits.Read(3);
        if (codeCount is < 2 or > MostCodes)
        {
            throw PackedDataException.Damaged("a block has a wrong number of codes");
        }

        tables.ReadSelectors(ref bits, codeCount);
        tables.Codes = new HuffmanCode[codeCount];

        // Two symbols count runs, and one ends the block. The byte that is in front needs none.
        Span<byte> lengths = stackalloc byte[tables.UsedBytes.Length + 2];
        for (int code = 0; code < codeCount; code++)
        {
            ReadLengths(ref bits, lengths);
            tables.Codes[code] = new(lengths);
        }

        return tables;
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_selectors);
        _selectors = [];
    }

    private static byte[] ReadUsedBytes(ref BitReader bits)
    {
        List<byte> used = [];
        uint rows = bits.Read(16);
        for (int row = 0; row < 16; row++)
        {
            uint cells = (rows & (0x8000 >> row)) == 0 ? 0 : bits.Read(16);
            for (int cell = 0; cell < 16; cell++)
            {
                if ((cells & (0x8000 >> cell)) != 0)
                {
                    used.Add((byte)((16 * row) + cell));
                }
            }
        }

        return used.Count > 0 ? [.. used] : throw PackedDataException.Damaged("a block uses no bytes");
    }

    /// <summary>Each length is the one before, after any number of steps up or down.</summary>
    private static void ReadLengths(ref BitReader bits, scoped Span<byte> lengths)
    {
        int length = (int)bits.Read(5);
        int symbol = 0;
        while (symbol < lengths.Length)
        {
            if (length is < 1 or > HuffmanCode.LongestCode)
            {
                throw PackedDataException.Damaged("a block's code has a wrong length");
            }

            if (bits.ReadFlag())
            {
                length += bits.ReadFlag() ? -1 : 1;
            }
            else
            {
                lengths[symbol++] = (byte)length;
            }
        }
    }

    /// <summary>Each is a place, in unary, in a list of the codes whose latest is in front.</summary>
    private void ReadSelectors(ref BitReader bits, int codeCount)
    {
        _selectorCount = (int)bits.Read(15);
        _selectors = ArrayPool<byte>.Shared.Rent(_selectorCount);
        Span<byte> recent = [0, 1, 2, 3, 4, 5];
        for (int group = 0; group < _selectorCount; group++)
        {
            int place = (int)ulong.LeadingZeroCount(~bits.Peek());
            if (place >= codeCount)
            {
                throw PackedDataException.Damaged("a block selects a code that it does not have");
            }

            bits.Read(place + 1);
            for (; place > 0; place--)
            {
                (recent[place], recent[place - 1]) = (recent[place - 1], recent[place]);
            }

            _selectors[group] = recent[0];
        }
    }
}
