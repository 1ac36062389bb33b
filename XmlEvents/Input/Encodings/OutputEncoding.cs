using System.Text;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// The encoding that a copy is written in. It is the input's if the document itself says so, by its first bytes or its
/// declaration. A copy cannot carry a server's or a caller's word along, so otherwise it is UTF-8.
/// </summary>
internal sealed class OutputEncoding
{
    private readonly bool _isUnicode;

    // The same encoding, but one that writes nothing for a character that it lacks.
    private readonly Encoding _lenient;

    private OutputEncoding(Encoding encoding, CodeTable? table, bool hasMark)
    {
        Encoding = With(encoding, EncoderFallback.ExceptionFallback);
        Table = table;
        _lenient = With(encoding, new EncoderReplacementFallback(""));
        _isUnicode = IsUtf8 || EncodingNames.UnitSize(encoding) > 1;
        Mark = hasMark && _isUnicode ? Encoding.GetBytes("\uFEFF") : [];
    }

    /// <inheritdoc cref="InputEncoding.Table"/>
    public CodeTable? Table { get; }

    /// <summary>It refuses a character that it lacks.</summary>
    public Encoding Encoding { get; }

    /// <summary>The byte order mark that a document starts with, or nothing.</summary>
    public byte[] Mark { get; }

    public bool IsUtf8 => Encoding.CodePage == Encoding.UTF8.CodePage;

    public static OutputEncoding For(CleanInput input, bool isRepaired)
    {
        Encoding read = input.Encoding.Encoding;
        bool isWide = EncodingNames.UnitSize(read) > 1;
        CodeTable? table = input.Encoding.Table;
        bool isNamed = input.Label is { } label
            ? EncodingDetector.Agrees(read, label) && CodeTable.For(read, label) == table
            : isWide && input.HasMark;

        // A repair may bring a character that only Unicode has.
        bool stays = isNamed && (isWide || !isRepaired);
        return stays || input.Encoding.IsUtf8
            ? new(read, table, input.HasMark)
            : new(Encoding.UTF8, null, hasMark: false);
    }

    /// <summary>Whether a label is true of the copy.</summary>
    public bool IsNamedBy(string label) => EncodingDetector.Agrees(Encoding, label);

    public bool Has(Rune character)
    {
        if (_isUnicode)
        {
            return true;
        }

        if (Table is not null)
        {
            return Table.HasCommonCode(character);
        }

        Span<char> units = stackalloc char[2];
        return _lenient.GetByteCount(units[..character.EncodeToUtf16(units)]) > 0;
    }

    /// <summary>
    /// How many bytes some UTF-8 takes in this encoding, or a few more if the encoding has shift states.
    /// </summary>
    public long LengthOf(ReadOnlySpan<byte> utf8)
    {
        if (IsUtf8 || (Table is { KeepsAscii: true } && Ascii.IsValid(utf8)))
        {
            return utf8.Length;
        }

        string text = Encoding.UTF8.GetString(utf8);
        if (Table is null)
        {
            return _lenient.GetByteCount(text);
        }

        var writer = new CodeWriter(Table);
        Span<byte> scrap = stackalloc byte[CodeWriter.LongestCode];
        long length = 0;
        foreach (Rune character in text.EnumerateRunes())
        {
            length += writer.Write(character, scrap);
        }

        return length + writer.End(scrap);
    }

    private static Encoding With(Encoding encoding, EncoderFallback fallback)
    {
        var copy = (Encoding)encoding.Clone();
        copy.EncoderFallback = fallback;
        return copy;
    }
}
