using System.Buffers;
using XmlEvents.Markup;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Plain;

/// <summary>
/// Reads for the plain lane all that is no tag. Each method takes the offset where its node starts, writes a row, and
/// returns the offset after the node; or 0 if that is not the lane's to read.
/// </summary>
/// <param name="scanner">Has the DTD and the limits.</param>
/// <param name="output">Where the rows go.</param>
internal readonly struct PlainLeaves(Scanner scanner, RowOutput output)
{
    private static readonly SearchValues<byte> InSetting = SearchValues.Create(
        "-.0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"u8
    );

    private RowWriter Rows => output.Rows;

    /// <summary>Outside the root, only whitespace may stand, and it gets no row.</summary>
    public int Text(int start, bool isOutsideRoot)
    {
        ReadOnlySpan<byte> text = Rows.Segment[start..];
        text = text.IndexOf((byte)'<') is >= 0 and var length ? text[..length] : text;
        if (isOutsideRoot)
        {
            return XmlBytes.IsBlank(text) ? start + text.Length : 0;
        }

        bool isAsWritten = RowWriter.IsTextAsWritten(text);
        return text.Contains((byte)'>') && text.IndexOf("]]>"u8) >= 0
            ? 0
            : Add(RowKind.Text, null, start, text.Length, text, isAsWritten);
    }

    public int Comment(int start)
    {
        ReadOnlySpan<byte> rest = Rows.Segment[(start + "<!--".Length)..];
        int length = rest.IndexOf("--"u8);
        return length >= 0 && rest[length..].StartsWith("-->"u8)
            ? AddLiteral(RowKind.Comment, null, start, length + "<!---->".Length, rest[..length])
            : 0;
    }

    public int CData(int start)
    {
        ReadOnlySpan<byte> rest = Rows.Segment[(start + "<![CDATA[".Length)..];
        int length = rest.IndexOf("]]>"u8);
        return length >= 0 ? AddLiteral(RowKind.CData, null, start, length + "<![CDATA[]]>".Length, rest[..length]) : 0;
    }

    public int Instruction(int start)
    {
        ReadOnlySpan<byte> inside = Rows.Segment[(start + "<?".Length)..];
        inside = inside[..Math.Max(inside.IndexOf("?>"u8), 0)];
        int length = inside.IndexOfAny(XmlBytes.Whitespace) is >= 0 and var space ? space : inside.Length;
        string target = System.Text.Unicode.Utf8.IsValid(inside[..length]) ? XmlText.Decode(inside[..length]) : "";
        bool isTarget =
            NameRules.IsName(target)
            && !target.Contains(':', StringComparison.Ordinal)
            && !target.Equals("xml", StringComparison.OrdinalIgnoreCase);
        if (!isTarget || !scanner.Cursor.Reader.Names.HasRoomFor(target))
        {
            return 0;
        }

        NodeName name = output.Names.Get("", scanner.Cursor.Reader.Names.Add(target), "");
        return AddLiteral(
            RowKind.Instruction,
            name,
            start,
            inside.Length + "<??>".Length,
            inside[length..].TrimStart(XmlBytes.Whitespace)
        );
    }

    /// <summary>Takes a declaration of version 1.0 that has no spaces around its signs.</summary>
    public int Declaration(int start)
    {
        ReadOnlySpan<byte> bytes = Rows.Segment;
        var tag = new TagLexer(bytes, start);
        if (!tag.MoveNext() || !IsSetting(tag, "version", bytes) || !tag.Value.SequenceEqual("1.0"u8))
        {
            return 0;
        }

        bool hasMore = tag.MoveNext();
        if (hasMore && IsSetting(tag, "encoding", bytes))
        {
            hasMore = tag.MoveNext();
        }

        bool isStandalone = hasMore && tag.Value.SequenceEqual("yes"u8);
        if (hasMore && (isStandalone || tag.Value.SequenceEqual("no"u8)) && IsSetting(tag, "standalone", bytes))
        {
            hasMore = tag.MoveNext();
        }

        if (hasMore || !bytes[tag.Start..].TrimStart(XmlBytes.Whitespace).StartsWith("?>"u8))
        {
            return 0;
        }

        scanner.Dtd.ClaimsStandalone = isStandalone;
        return Add(RowKind.Declaration, null, start, tag.End + 1 - start, default, isAsWritten: true);
    }

    /// <summary>XmlReader counts a setting's name among the document's names, so that is done here too.</summary>
    private bool IsSetting(TagLexer tag, string name, ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> before = bytes[tag.Start..(tag.ValueStart - 1)];
        bool fits =
            before is [<= (byte)' ', .., (byte)'=']
            && System.Text.Ascii.Equals(before[..^1].TrimStart(XmlBytes.Whitespace), name)
            && !tag.Value.IsEmpty
            && !tag.Value.ContainsAnyExcept(InSetting)
            && scanner.Cursor.Reader.Names.HasRoomFor(name);
        _ = fits ? scanner.Cursor.Reader.Names.Add(name) : null;
        return fits;
    }

    private int AddLiteral(RowKind kind, NodeName? name, int start, int length, ReadOnlySpan<byte> value) =>
        Add(kind, name, start, length, value, isAsWritten: !value.Contains((byte)'\r'));

    private int Add(RowKind kind, NodeName? name, int start, int length, ReadOnlySpan<byte> value, bool isAsWritten)
    {
        int valueStart = Rows.ValuesLength;
        if (
            !isAsWritten
            && !PlainValues.TryAppend(Rows, kind, value, refusesSpaceReferences: scanner.ServesDtdValidation)
        )
        {
            return 0;
        }

        Rows.Add(
            isAsWritten
                ? Rows.AsWritten(kind, name, start, length)
                : Rows.WithValue(kind, name, start, length, valueStart, null)
        );
        return start + length;
    }
}
