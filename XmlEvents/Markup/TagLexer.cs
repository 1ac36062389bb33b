namespace XmlEvents.Markup;

/// <summary>
/// Steps through the attributes of a start tag or an XML declaration. It goes by the quotes alone and checks nothing.
/// Offsets are those of the bytes that it was given.
/// </summary>
internal ref struct TagLexer
{
    private readonly ReadOnlySpan<byte> _bytes;

    /// <param name="bytes">Bytes that hold the tag. More may follow it.</param>
    /// <param name="start">The offset of its '&lt;'.</param>
    public TagLexer(ReadOnlySpan<byte> bytes, int start = 0)
    {
        _bytes = bytes;
        End = start + "<".Length + Token.NameOf(bytes[start..]).Length;
    }

    /// <summary>Where the whitespace before the attribute starts.</summary>
    public int Start { get; private set; }

    /// <summary>The offset after the attribute's opening quote.</summary>
    public int ValueStart { get; private set; }

    /// <summary>The offset after the attribute's closing quote. After the last, that of the tag's '&gt;'.</summary>
    public int End { get; private set; }

    public readonly int NameStart => Start + BeforeSign.LastIndexOfAny(XmlBytes.Whitespace) + 1;

    public readonly ReadOnlySpan<byte> Name => BeforeSign[(NameStart - Start)..];

    /// <summary>The value as it is written, without its quotes.</summary>
    public readonly ReadOnlySpan<byte> Value => _bytes[ValueStart..(End - 1)];

    private readonly ReadOnlySpan<byte> BeforeSign => _bytes[Start..(ValueStart - 1)].TrimEnd(" \t\r\n="u8);

    /// <summary>The offset after the tag that starts at one.</summary>
    public static int EndOfTag(ReadOnlySpan<byte> bytes, int start)
    {
        var lexer = new TagLexer(bytes, start);
        while (lexer.MoveNext()) { }

        return lexer.End + 1;
    }

    /// <summary>
    /// Moves to the next attribute. If there is none, <see cref="Start"/> and <see cref="End"/> hold what is left of
    /// the tag.
    /// </summary>
    public bool MoveNext()
    {
        Start = End;
        int distance = _bytes[Start..].IndexOfAny("\"'<>"u8);
        End = distance < 0 ? _bytes.Length : Start + distance;
        if (_bytes[End..] is not [(byte)'"' or (byte)'\'', .. var rest])
        {
            return false;
        }

        int length = rest.IndexOfAny(_bytes[End], (byte)'<');
        if (length < 0 || rest[length] == '<')
        {
            return false;
        }

        ValueStart = End + 1;
        End = ValueStart + length + 1;
        return true;
    }

    /// <summary>Moves on to the attribute with a written name; false if none follows.</summary>
    public bool MoveTo(ReadOnlySpan<byte> name)
    {
        while (MoveNext())
        {
            if (Name.SequenceEqual(name))
            {
                return true;
            }
        }

        return false;
    }
}
