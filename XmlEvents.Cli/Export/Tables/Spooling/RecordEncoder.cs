using System.Buffers;
using System.Runtime.CompilerServices;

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
    private readonly ArrayBufferWriter<char> _text = new();

    // By a path's id: the number of the element that last had such a child.
    private long[] _lastParents = new long[64];
    private long _elements;

    // These three are about the current record.
    private RecordNotes _notes = null!;
    private OrderedDictionary<TablePath, Sighting>? _news;
    private int _lossesNoted;

    public byte[] Encode(RecordNode record, RecordNotes notes)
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
    private static bool IsMeant(ReadOnlySpan<char> text, ReadOnlySpan<char> kept, DeclaredType? type) =>
        type is null or { Value.Kind: ValueKind.Text } && !(kept.IsEmpty && text.Contains('\n'));

    private static bool HasColumn(NameView attribute) => !attribute.DeclaresNamespace && !attribute.IsInstance("nil");

    private void HandOnNews(OrderedDictionary<TablePath, Sighting> news, RecordNotes notes) =>
        notes.Defer(warnings => shape.Admit(news, new(() => notes.Problem(new(), "")), warnings));

    private void AddFields(RecordNode record, DeclaredType? document)
    {
        _tokens.Add(shape.Record, Tokens.NoText);
        for (int index = 0; index < shape.Fields.Length; index++)
        {
            Field field = asked.Fields[index];
            List<string?> values = field.ValuesIn(record, _notes);
            List<DeclaredValue>? types = field is PathField { Path: var path }
                ? document?.ValuesAt(path, record)
                : null;
            for (int place = 0; place < values.Count; place++)
            {
                Traits traits = place > 0 ? Traits.Repeats : Traits.None;
                AddValue(shape.Fields[index], field.Name, values[place], values[place] is null, types?[place], traits);
            }
        }
    }

    private void AddWhole(RecordNode record, DeclaredType? document)
    {
        bool isPreserved = ElementView.StandsInPreservedSpace(record);
        AddElement(ElementView.Of(record), shape.Record, Traits.None, isPreserved, document?.Within(record));
        if (shape.Source is { } source)
        {
            _tokens.Add(source, record.SourceName);
        }
    }

    private void AddElement(ElementView element, TablePath path, Traits traits, bool isPreserved, DeclaredType? type)
    {
        bool isNil = false;
        bool hasAttributes = false;
        AttributeViews attributes = element.Attributes;
        while (attributes.MoveNext())
        {
            NameView name = attributes.Name;
            hasAttributes |= HasColumn(name);
            if (name.Namespace.Length > 0)
            {
                isNil |= name.IsInstance("nil") && XmlText.Trim(attributes.Value) is "true" or "1";
                isPreserved = name.Written == "xml:space" ? XmlText.Trim(attributes.Value) is "preserve" : isPreserved;
                type = name.IsInstance("type") ? type?.Of(element.Node) : type;
            }
        }

        ReadOnlySpan<char> text = element.OwnText(_text, out ChildKinds kinds);
        ReadOnlySpan<char> trimmed = XmlText.Trim(text);
        bool hasChildren = (kinds & ChildKinds.Element) != 0;
        if (hasChildren && (isPreserved ? text : trimmed).IsEmpty)
        {
            _tokens.Add(path, Tokens.NoText);
            Note(path, element.Name.Written, new(traits | Traits.Seen), null);
        }
        else
        {
            ReadOnlySpan<char> kept = isPreserved || !asked.Trims ? text : trimmed;
            traits |= kept.IsEmpty && !hasAttributes && !isNil ? Traits.Bare : Traits.None;

            // Text in an element that claims to be nil is kept.
            AddValue(path, element.Name.Written, kept, isNil && trimmed.IsEmpty, type?.Value, traits);
            NoteIf(hasChildren, JsonLoss.MixedContent, element);
            NoteIf(
                !hasChildren && kept.Length < text.Length && IsMeant(text, kept, type),
                JsonLoss.Whitespace,
                element
            );
        }

        NoteIf((kinds & ChildKinds.Comment) != 0, JsonLoss.Comment, element);
        NoteIf((kinds & ChildKinds.Instruction) != 0, JsonLoss.Instruction, element);
        if (hasAttributes)
        {
            AddAttributes(element, path, type);
        }

        if (hasChildren)
        {
            AddChildren(element, path, isPreserved, type);
        }
    }

    private void AddAttributes(ElementView element, TablePath path, DeclaredType? type)
    {
        AttributeViews attributes = element.Attributes;
        while (attributes.MoveNext())
        {
            NameView name = attributes.Name;
            if (HasColumn(name))
            {
                TablePath attribute = path.Child(PathRole.Attribute, name);
                AddValue(attribute, name.Written, attributes.Value, false, type?.AttributeValue(name), Traits.None);
            }
        }
    }

    private void AddChildren(ElementView element, TablePath path, bool isPreserved, DeclaredType? type)
    {
        if (path.Depth == MostLevels)
        {
            throw TooDeep();
        }

        long number = ++_elements;
        TablePath? previous = null;
        ChildViews children = element.Children;
        while (children.MoveNext())
        {
            ElementView child = children.Current;
            TablePath childPath = path.Child(PathRole.Element, child.Name);
            if (childPath.Id >= _lastParents.Length)
            {
                Array.Resize(ref _lastParents, 2 * childPath.Id);
            }

            Traits traits = _lastParents[childPath.Id] == number ? Traits.Repeats : Traits.None;
            NoteIf(traits == Traits.Repeats && childPath != previous, JsonLoss.Order, element);
            _lastParents[childPath.Id] = number;
            previous = childPath;
            AddElement(child, childPath, traits, isPreserved, type?.Child(child.Name));
        }
    }

    private void AddValue(
        TablePath path,
        string written,
        ReadOnlySpan<char> text,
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
            facts = declared is { } value ? facts.With(ValueFacts.Of(text, value, out refusal)) : facts;
        }

        if (!path.Facts.Covers(facts))
        {
            string? misfit = refusal is null ? null : $"It has the value {SafeText.Quote(text.ToString())}. {refusal}";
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
    private void NoteIf(bool isLost, JsonLoss kind, ElementView element)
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
