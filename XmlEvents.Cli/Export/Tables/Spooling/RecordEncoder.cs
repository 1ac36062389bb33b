using System.Runtime.CompilerServices;
using System.Text;
using XmlEvents.Parsing.Rows;
using XmlEvents.Query;
using XmlEvents.Tree;

namespace XmlEvents.Cli;

/// <summary>Turns records into tokens, and notes what is news to the shape. Each worker has one.</summary>
/// <param name="asked">What the flags ask for.</param>
/// <param name="shape">What the earlier records have shown.</param>
/// <param name="losses">What no column or key can hold.</param>
internal sealed class RecordEncoder(ExportShape asked, TableShape shape, ContentLosses losses)
{
    // The outputs follow a record by recursion, and a column's name holds all its steps.
    private const int MostLevels = 256;

    private readonly bool _isTyped = asked.Format == "parquet";
    private readonly TokenWriter _tokens = new();

    // By a path's id: the number of the element that last had such a child.
    private long[] _lastParents = new long[64];
    private long _elements;

    // These three are about the current record.
    private RecordNotes _notes = null!;
    private OrderedDictionary<TablePath, Sighting>? _news;
    private int _lossesNoted;

    public ReadOnlyMemory<byte> Encode(RecordNode record, RecordNotes notes)
    {
        _notes = notes;
        _news = null;
        _lossesNoted = 0;
        _tokens.Start(record.Line, record.Column);
        DeclaredType? document = _isTyped ? record.DocumentType : null;
        if (shape.Fields is [])
        {
            AddWhole(record, document);
        }
        else
        {
            AddFields(record, document);
        }

        if (_news is not null)
        {
            HandOnNews(_news, notes);
        }

        _notes = null!;
        return _tokens.End();
    }

    /// <summary>
    /// Whether trimmed whitespace may have meant something. It did not around a number or the like, nor as the line
    /// break in an empty element.
    /// </summary>
    private static bool IsMeant(ReadOnlySpan<byte> text, ReadOnlySpan<byte> kept, DeclaredType? type) =>
        type is null or { Value.Kind: ValueKind.Text } && !(kept.IsEmpty && text.Contains((byte)'\n'));

    private static bool HasColumn(NameView attribute) => !attribute.DeclaresNamespace && !attribute.IsInstance("nil");

    private static bool Has(int kinds, RowKind kind) => (kinds & (1 << (int)kind)) != 0;

    /// <summary>The text that stands directly in an element, unless that is only indentation.</summary>
    /// <param name="element">The element.</param>
    /// <param name="isPreserved">Whether indentation counts as text.</param>
    /// <param name="kinds">A bit for each kind of child that it has.</param>
    private static ReadOnlySpan<byte> OwnText(NodeRef element, bool isPreserved, out int kinds)
    {
        kinds = 0;
        if (element.TryGetLoneText(out ReadOnlySpan<byte> lone))
        {
            return lone;
        }

        bool hasText = isPreserved;
        foreach (NodeRef child in element.Children)
        {
            kinds |= 1 << (int)child.Kind;
            hasText = hasText || (child.IsText && !XmlText.Trim(child.Value).IsEmpty);
        }

        return !Has(kinds, RowKind.Element) ? element.Utf8Text.Span
            : hasText ? element.OwnText()
            : default;
    }

    private void HandOnNews(OrderedDictionary<TablePath, Sighting> news, RecordNotes notes) =>
        notes.Defer(warnings => shape.Admit(news, new(() => notes.Problem(new(), "")), warnings));

    private void AddFields(RecordNode record, DeclaredType? document)
    {
        _tokens.Add(shape.Record, Tokens.NoText);
        for (int index = 0; index < shape.Fields.Length; index++)
        {
            Field field = asked.Fields[index];
            List<ReadOnlyMemory<byte>?> values = field.ValuesIn(record, _notes);
            List<DeclaredValue>? types = field is PathField { Path: var path }
                ? document?.ValuesAt(path, record)
                : null;
            for (int place = 0; place < values.Count; place++)
            {
                Traits traits = place > 0 ? Traits.Repeats : Traits.None;
                AddValue(
                    shape.Fields[index],
                    field.Name,
                    values[place].GetValueOrDefault().Span,
                    values[place] is null,
                    types?[place],
                    traits
                );
            }
        }
    }

    private void AddWhole(RecordNode record, DeclaredType? document)
    {
        AddElement(record.Rows, shape.Record, Traits.None, record.StandsInPreservedSpace, document?.Within(record));
        if (shape.Source is { } source)
        {
            _tokens.Add(source, Encoding.UTF8.GetBytes(record.SourceName));
        }
    }

    private void AddElement(NodeRef element, TablePath path, Traits traits, bool isPreserved, DeclaredType? type)
    {
        bool isNil = false;
        bool hasAttributes = false;
        foreach (NodeRef attribute in element.Attributes)
        {
            var name = new NameView(attribute.Name);
            hasAttributes |= HasColumn(name);
            if (name.Namespace.Length > 0)
            {
                isNil |= name.IsInstance("nil") && XmlText.Decode(XmlText.Trim(attribute.Value)) is "true" or "1";
                isPreserved =
                    name.Written == "xml:space"
                        ? XmlText.Trim(attribute.Value).SequenceEqual("preserve"u8)
                        : isPreserved;
                type = name.IsInstance("type") ? type?.Of(element.Node) : type;
            }
        }

        ReadOnlySpan<byte> text = OwnText(element, isPreserved, out int kinds);
        ReadOnlySpan<byte> trimmed = XmlText.Trim(text);
        bool hasChildren = Has(kinds, RowKind.Element);
        if (hasChildren && (isPreserved ? text : trimmed).IsEmpty)
        {
            _tokens.Add(path, Tokens.NoText);
            Note(path, element.Name.Name, new(traits | Traits.Seen), null);
        }
        else
        {
            ReadOnlySpan<byte> kept = isPreserved || !asked.Trims ? text : trimmed;
            traits |= kept.IsEmpty && !hasAttributes && !isNil ? Traits.Bare : Traits.None;

            // Text in an element that claims to be nil is kept.
            AddValue(path, element.Name.Name, kept, isNil && trimmed.IsEmpty, type?.Value, traits);
            NoteIf(hasChildren, JsonLoss.MixedContent, element);
            NoteIf(
                !hasChildren && kept.Length < text.Length && IsMeant(text, kept, type),
                JsonLoss.Whitespace,
                element
            );
        }

        NoteIf(Has(kinds, RowKind.Comment), JsonLoss.Comment, element);
        NoteIf(Has(kinds, RowKind.Instruction), JsonLoss.Instruction, element);
        if (hasAttributes)
        {
            AddAttributes(element, path, type);
        }

        if (hasChildren)
        {
            AddChildren(element, path, isPreserved, type);
        }
    }

    private void AddAttributes(NodeRef element, TablePath path, DeclaredType? type)
    {
        foreach (NodeRef attribute in element.Attributes)
        {
            var name = new NameView(attribute.Name);
            if (HasColumn(name))
            {
                AddValue(
                    path.Child(PathRole.Attribute, name),
                    name.Written,
                    attribute.Value,
                    false,
                    type?.AttributeValue(name),
                    Traits.None
                );
            }
        }
    }

    private void AddChildren(NodeRef element, TablePath path, bool isPreserved, DeclaredType? type)
    {
        if (path.Depth == MostLevels)
        {
            throw TooDeep();
        }

        long number = ++_elements;
        TablePath? previous = null;
        foreach (NodeRef child in element.Children)
        {
            if (child.Kind != RowKind.Element)
            {
                continue;
            }

            var name = new NameView(child.Name);
            TablePath childPath = path.Child(PathRole.Element, name);
            if (childPath.Id >= _lastParents.Length)
            {
                Array.Resize(ref _lastParents, 2 * childPath.Id);
            }

            Traits traits = _lastParents[childPath.Id] == number ? Traits.Repeats : Traits.None;
            NoteIf(traits == Traits.Repeats && childPath != previous, JsonLoss.Order, element);
            _lastParents[childPath.Id] = number;
            previous = childPath;
            AddElement(child, childPath, traits, isPreserved, type?.Child(name));
        }
    }

    private void AddValue(
        TablePath path,
        string written,
        ReadOnlySpan<byte> text,
        bool isNil,
        DeclaredValue? declared,
        Traits traits
    )
    {
        var facts = new PathFacts(traits | Traits.Seen);
        string? refusal = null;
        if (isNil)
        {
            _tokens.Add(path, Tokens.Nil);
            facts = declared is { Kind: var kind } ? facts.With(PathFacts.Of(kind)) : facts;
        }
        else
        {
            _tokens.Add(path, text);
            facts = text.IsEmpty ? facts : facts.With(Traits.HasText);
            facts = declared is { } value
                ? facts.With(ValueFacts.Of(XmlText.Decode(XmlText.Trim(text)), value, out refusal))
                : facts;
        }

        if (!path.Facts.Covers(facts))
        {
            string? misfit = refusal is null
                ? null
                : $"It has the value {SafeText.Quote(XmlText.Decode(text))}. {refusal}";
            Note(path, written, facts, misfit);
        }
    }

    private void Note(TablePath path, string written, PathFacts facts, string? misfit)
    {
        if (path.Facts.Covers(facts))
        {
            return;
        }

        _news ??= [];
        _news[path] = _news.TryGetValue(path, out Sighting first)
            ? new(first.Written, first.Facts.With(facts), first.Misfit ?? misfit)
            : new(written, facts, misfit);

        // One record alone could hold millions. The record itself is the one path that does not count.
        if (_news.Count - 1 > shape.MostPaths && shape.Fields is [])
        {
            throw shape.TooManyPaths(_notes.Problem(new(), ""));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteIf(bool isLost, JsonLoss kind, NodeRef element)
    {
        if (isLost && (_lossesNoted & (1 << (int)kind)) == 0)
        {
            _lossesNoted |= 1 << (int)kind;
            losses.Note(kind, element.Node, _notes);
        }
    }

    private XmlScanException TooDeep()
    {
        string message =
            $"The record nests more than {MostLevels} levels deep, and each level would have columns or keys of its "
            + "own. Name those that you need with --field.";
        return new(_notes.Problem(new(XmlErrorCode.LimitExceeded), message));
    }
}
