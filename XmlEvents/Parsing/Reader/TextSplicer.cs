using System.Text;
using XmlEvents.Markup;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Hands the reader one text, a segment of the document or an entity's, with what the DTD adds to it. The reader has no
/// DTD, so references are replaced on the way; it still parses all that they bring. A text's order is kept: whatever
/// comes before a fault has been read when that is thrown.
/// </summary>
internal sealed class TextSplicer(Scanner scanner, EntityReader entities)
{
    // A piece that has grown to this is given to the reader before it grows further.
    private const int PieceSize = 64 << 10;

    private readonly SplicedPiece _piece = new(scanner.Cursor.Reader.Places);
    private readonly TokenList _tokens = new();
    private ReadOnlyMemory<byte> _text;
    private bool _isInput;

    // The input before this offset has earned its credit.
    private int _credited;

    private EntityResolver Resolver => entities.Resolver;

    private bool IsValidated => scanner.ServesDtdValidation;

    /// <summary>Reads whole tokens and text.</summary>
    /// <param name="text">The bytes.</param>
    /// <param name="isInput">Whether they are the document's own, and earn credit for expansion.</param>
    public void Read(ReadOnlyMemory<byte> text, bool isInput)
    {
        _text = text;
        _isInput = isInput;
        _credited = 0;
        _piece.Begin(text, 0);
        ReadOnlySpan<byte> data = text.Span;
        int reference = NextReference(data, 0);
        if (reference < data.Length || entities.Namespaces is not null)
        {
            Splice(data, reference);
        }

        Give(data.Length);
    }

    /// <summary>The name in the reference at an offset; empty if it is none.</summary>
    private static ReadOnlySpan<byte> ReferenceAt(ReadOnlySpan<byte> data, int offset)
    {
        ReadOnlySpan<byte> rest = data[(offset + 1)..];
        int length = rest.IndexOfAnyExcept(XmlBytes.ReferenceCharacters);
        return length > 0 && rest[length] == ';' ? rest[..length] : default;
    }

    private static bool IsWhitespaceReference(ReadOnlySpan<byte> name) =>
        name.TrimStart("#x0"u8).Length <= 2
        && NameRules.CharacterOf(Encoding.UTF8.GetString(name)) is " " or "\t" or "\n" or "\r";

    /// <summary>The offset of the next reference that the reader cannot be left to, or the text's length.</summary>
    private int NextReference(ReadOnlySpan<byte> data, int from)
    {
        bool looks = entities.Dtd.HasEntities || IsValidated;
        for (int at; looks && (at = data[from..].IndexOf((byte)'&')) >= 0; from++)
        {
            from += at;
            ReadOnlySpan<byte> name = ReferenceAt(data, from);
            bool matters = name is [(byte)'#', ..]
                ? IsValidated && IsWhitespaceReference(name)
                : !name.IsEmpty && !XmlBytes.IsPredefinedEntity(name);
            if (matters)
            {
                return from;
            }
        }

        return data.Length;
    }

    private void Splice(ReadOnlySpan<byte> data, int reference)
    {
        _tokens.Clear();
        var framer = default(Framer);
        framer.Frame(data, _tokens);
        for (int i = 0; i < _tokens.Count && !scanner.IsStopped; i++)
        {
            Token token = _tokens.At(i, data);
            reference = SpliceContent(data, reference, token.Start);
            DtdElement? type = token.OpensElement ? entities.Namespaces?.TypeOf(data[token.Start..]) : null;
            if (token.OpensElement && (type is not null || reference < token.End))
            {
                SpliceTag(data, token, type);
            }

            if (reference < token.End)
            {
                reference = NextReference(data, token.End);
            }
        }

        SpliceContent(data, reference, framer.InToken ? framer.TokenStart : data.Length);
    }

    /// <summary>Takes the references before an offset, from one on, and returns the offset of the next.</summary>
    private int SpliceContent(ReadOnlySpan<byte> data, int reference, int until)
    {
        for (; reference < until && !scanner.IsStopped; reference = NextReference(data, reference + 1))
        {
            if (_piece.Length > PieceSize)
            {
                Give(reference);
            }

            ReadOnlySpan<byte> name = ReferenceAt(data, reference);
            if (name[0] == '#')
            {
                Give(reference);
                scanner.Nodes.Note(RowKind.SpaceReference);
            }
            else
            {
                SpliceEntity(Encoding.UTF8.GetString(name), reference, reference + name.Length + "&;".Length);
            }
        }

        return reference;
    }

    private void SpliceEntity(string name, int start, int end)
    {
        EntityDeclaration? entity;
        try
        {
            Earn(end);
            entity = Resolver.Resolve(name);
        }
        catch (Fault fault)
        {
            Fail(fault, start, start);
            return;
        }

        // With nothing in its place, the characters around a reference could make a "]]>" or a CR LF.
        bool mayVanish = !IsValidated && start > 0 && _text.Span[start - 1] is not ((byte)']' or (byte)'\r');
        if (entity is not null && Resolver.PlainText(entity) is { } text && (text.Length > 0 || mayVanish))
        {
            _piece.Replace(start, end, text);
            return;
        }

        // The reader says what is wrong with a reference that stays.
        if (entity is null && !(Resolver.ForgivesUndeclared && NameRules.IsName(name)))
        {
            return;
        }

        Give(start);
        if (!scanner.IsStopped)
        {
            entities.ReadInContent(name, entity);
        }

        _piece.Begin(_text, end);
    }

    /// <summary>Goes through a start tag's values. The reader checks all else.</summary>
    private void SpliceTag(ReadOnlySpan<byte> data, Token tag, DtdElement? type)
    {
        // A fault in the tag must leave a piece that ends before it.
        if (_piece.Length > PieceSize || NextReference(data[..tag.End], tag.Start) < tag.End)
        {
            Give(tag.Start);
        }

        int at = tag.Start;
        try
        {
            Earn(tag.End);
            entities.Namespaces?.Begin();
            var lexer = new TagLexer(data[..tag.End], tag.Start);
            while (lexer.MoveNext())
            {
                bool isCollapsed = type is not null && entities.Namespaces!.Note(type, lexer.Name);
                SpliceValue(data[..(lexer.End - 1)], lexer.ValueStart, isCollapsed, ref at);
                at = lexer.End;
            }

            AddNamespaces(data, tag, type);
        }
        catch (Fault fault)
        {
            Fail(fault, tag.Start, at);
        }
    }

    /// <summary>
    /// Takes the value that the bytes end with. <paramref name="at"/> follows, for the place of a fault.
    /// </summary>
    private void SpliceValue(ReadOnlySpan<byte> data, int start, bool isCollapsed, ref int at)
    {
        if (isCollapsed && !data[start..].ContainsAny("&\r\n\t"u8) && System.Text.Unicode.Utf8.IsValid(data[start..]))
        {
            _piece.Replace(start, data.Length, NameRules.CollapseSpaces(Encoding.UTF8.GetString(data[start..])));
            return;
        }

        for (at = NextReference(data, start); at < data.Length; at = NextReference(data, at + 1))
        {
            ReadOnlySpan<byte> utf8 = ReferenceAt(data, at);
            string name = Encoding.UTF8.GetString(utf8);
            if (NameRules.IsName(name))
            {
                string markup = Resolver.InAttribute(name);
                if (_piece.Length + markup.Length > scanner.Options.Limits.MaxValueSize)
                {
                    throw Resolver.TagTooLarge();
                }

                entities.ReportUndeclared(_piece, at);
                _piece.Replace(at, at + utf8.Length + "&;".Length, markup);
            }
        }
    }

    private void AddNamespaces(ReadOnlySpan<byte> data, Token tag, DtdElement? type)
    {
        // What is added must not mend, or explain, a tag that is malformed.
        int end = tag.End - (tag.Kind == TokenKind.EmptyTag ? "/>".Length : ">".Length);
        bool isOpenEnded = data[..end].TrimEnd(XmlBytes.Whitespace) is [.., (byte)'=' or (byte)'/'];
        if (type is not null && !isOpenEnded && entities.Namespaces!.Additions(type) is [_, ..] additions)
        {
            _piece.Replace(end, end, additions);
        }
    }

    /// <summary>Has the reader read up to an offset.</summary>
    private void Give(int end)
    {
        Earn(end);
        scanner.Read(_piece.Take(end));
        _piece.Begin(_text, end);
    }

    private void Earn(int offset)
    {
        if (_isInput && offset > _credited)
        {
            scanner.Dtd.Budget.Earn(offset - _credited);
            _credited = offset;
        }
    }

    /// <summary>Throws a fault at an offset, in a reference or a tag that starts at another.</summary>
    private void Fail(Fault fault, int start, int offset)
    {
        Place place = _piece.PlaceOf(offset);
        if (start == offset)
        {
            Give(start);
        }

        if (!scanner.IsStopped)
        {
            throw scanner.Cursor.ErrorInText(fault, place);
        }
    }
}
