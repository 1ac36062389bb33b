using System.Buffers;
using System.Text;
using XmlEvents.Input.Fetching;
using XmlEvents.Markup;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Dtds.Reading;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Reads a document's content under its DTD. An entity that is more than characters is given to the reader by itself,
/// between two pauses, once it is known to close what it opens and nothing else.
/// </summary>
internal sealed class EntityReader
{
    // What a pause costs, in characters of expansion.
    private const int PauseCost = 16;

    private readonly Scanner _scanner;
    private readonly EntityStack _open = new();
    private readonly TokenList _tokens = new();

    // One for the document, and one for each depth of entities.
    private readonly List<TextSplicer> _splicers = [];

    /// <param name="scanner">A scanner that has its DTD.</param>
    /// <param name="loads">Whether external entities are loaded.</param>
    public EntityReader(Scanner scanner, bool loads)
    {
        _scanner = scanner;
        Resolver = new(scanner) { Loads = loads };
        Namespaces = Dtd.ChangesNamespaces ? new(Dtd) : null;
    }

    public Dtd Dtd => _scanner.Dtd.Dtd!;

    public EntityResolver Resolver { get; }

    public NamespaceDefaults? Namespaces { get; }

    private ScanCursor Cursor => _scanner.Cursor;

    private PlaceMap Places => Cursor.Reader.Places;

    /// <summary>Reads a segment of the document.</summary>
    public void Read(ReadOnlyMemory<byte> segment)
    {
        // A fault in a record that was skipped may have left some open.
        _open.Clear();
        SplicerAt(0).Read(segment, isInput: true);
    }

    /// <summary>Takes the reference that the scanner has reached, and moves past it.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="entity">Its entity, or null if that is only invalid.</param>
    public void ReadInContent(string name, EntityDeclaration? entity)
    {
        Place place = _scanner.Place;
        Place next = Places.RepairedStart with { Column = Places.RepairedStart.Column + name.Length + "&;".Length };
        if (_scanner.Open.Depth == 0)
        {
            throw Cursor.ErrorInText(new(XmlErrorCode.Malformed, ReaderMessages.TextOutsideRoot), place);
        }

        if (_scanner.ServesDtdValidation)
        {
            _scanner.Nodes.Note(RowKind.Reference);
        }

        if (entity is null)
        {
            ReportUndeclared(name, place);
            Places.PassTo(next);
            return;
        }

        Resource? file;
        try
        {
            _scanner.Job.Context.CancellationToken.ThrowIfCancellationRequested();
            _scanner.Dtd.Budget.Spend(PauseCost);
            _open.Push(entity);
            file = entity.Value is null ? Resolver.Load(entity) : null;
        }
        catch (Fault fault)
        {
            throw Cursor.ErrorInText(fault, place);
        }

        EnteredEntity? outer = Cursor.Entity;
        Cursor.Entity = new(name, file?.Name, outer is { FileName: null } ? outer.Site : (outer?.FileName, place));
        Places.EnterEntity(file?.Start ?? Place.First);
        ReadText(file is null ? KeepReturns(entity.Value!) : WithoutDeclaration(file.Text));
        Places.LeaveEntity(next);
        Cursor.Entity = outer;
        _open.Pop();
    }

    /// <summary>Reports the undeclared entities that the latest reference in a value led to.</summary>
    public void ReportUndeclared(SplicedPiece piece, int offset)
    {
        foreach (string name in Resolver.Undeclared)
        {
            ReportUndeclared(name, piece.PlaceOf(offset));
        }

        Resolver.Undeclared.Clear();
    }

    private void ReportUndeclared(string name, Place place) =>
        _scanner.Nodes.Undeclared(name, Cursor.Entity is null ? place : Cursor.EnclosingPlace);

    private TextSplicer SplicerAt(int depth)
    {
        if (depth == _splicers.Count)
        {
            _splicers.Add(new(_scanner, this));
        }

        return _splicers[depth];
    }

    private void ReadText(ReadOnlyMemory<byte> text)
    {
        (int end, string? fault) = FindImbalance(text.Span);
        SplicerAt(_open.Depth).Read(text[..end], isInput: false);
        if (fault is not null && !_scanner.IsStopped)
        {
            throw Cursor.ErrorInText(new(XmlErrorCode.Malformed, fault), _scanner.Place);
        }
    }

    /// <summary>How much of an entity's text can be read, and why not all of it, or why that is not enough.</summary>
    private (int End, string? Fault) FindImbalance(ReadOnlySpan<byte> text)
    {
        var framer = default(Framer);
        _tokens.Clear();
        framer.Frame(text, _tokens);
        int depth = 0;
        for (int i = 0; i < _tokens.Count; i++)
        {
            Token token = _tokens.At(i, text);
            depth += token.Kind switch
            {
                TokenKind.StartTag => 1,
                TokenKind.EndTag => -1,
                _ => 0,
            };
            if (depth < 0)
            {
                return (token.Start, "An entity cannot close an element that it did not open.");
            }
        }

        if (framer.InToken)
        {
            return (framer.TokenStart, $"An entity ends inside a {Token.Describe(text[framer.TokenStart..])}.");
        }

        return (text.Length, depth > 0 ? "An entity ends before an element that it opened does." : null);
    }

    private byte[] WithoutDeclaration(string text)
    {
        int length = TextDeclaration.LengthIn(text)
            ?? throw Cursor.ErrorInText(new(XmlErrorCode.Malformed, TextDeclaration.Rule), _scanner.Place);
        Places.PassTo(_scanner.Place.After(Encoding.UTF8.GetBytes(text, 0, length)));
        return Encoding.UTF8.GetBytes(text, length, text.Length - length);
    }

    /// <summary>
    /// A CR in an internal entity came from a reference, so the reader must not take it for a line's end.
    /// </summary>
    private ReadOnlyMemory<byte> KeepReturns(string value)
    {
        byte[] text = Encoding.UTF8.GetBytes(value);
        if (!value.Contains('\r', StringComparison.Ordinal))
        {
            return text;
        }

        _tokens.Clear();
        default(Framer).Frame(text, _tokens);
        var kept = new ArrayBufferWriter<byte>();
        for (int offset = 0, next = 0; offset < text.Length; offset++)
        {
            while (next < _tokens.Count && _tokens.At(next, text).End <= offset)
            {
                next++;
            }

            Token? token =
                next < _tokens.Count && _tokens.At(next, text).Start <= offset ? _tokens.At(next, text) : null;
            kept.Write(
                (text[offset], token?.Kind) switch
                {
                    ((byte)'\r', null) => "&#13;"u8,
                    ((byte)'\r', TokenKind.CData) => "]]>&#13;<![CDATA["u8,
                    ((byte)'\r', TokenKind.StartTag or TokenKind.EmptyTag) => " "u8,
                    _ => text.AsSpan(offset, 1),
                }
            );
        }

        return kept.WrittenMemory;
    }
}
