using System.Buffers;
using System.Text;
using System.Xml.Schema;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>Checks an element and all inside it against a schema, as the nodes come (XSD 1.0 Part 1).</summary>
internal sealed class ElementCheck
{
    private const string Whitespace = " \t\r\n";

    private readonly ICheckedDocument _document;
    private readonly TypeChoice _types;
    private readonly ContentFaults _faults;
    private readonly ValueCheck _values;
    private readonly KeyCheck _keys;
    private readonly AttributeCheck _attributes;
    private readonly NameCache<ChildStep[]> _steps = new();
    private readonly List<CheckedElement> _open = [];

    // The text of the innermost element. One that keeps its text may have no child.
    private readonly ArrayBufferWriter<char> _text = new();

    private CheckedElement _top = null!;
    private int _depth;

    // How many elements are open from the outermost one that is not checked.
    private int _skipped;

    /// <param name="model">The schemas.</param>
    /// <param name="document">What is checked.</param>
    /// <param name="checksReferences">Whether all the ids that an IDREF may name will be seen.</param>
    public ElementCheck(SchemaModel model, ICheckedDocument document, bool checksReferences)
    {
        _document = document;
        _types = new(model, document);
        _faults = new(model, document);
        _values = new(document, checksReferences);
        _keys = new(document);
        _attributes = new(document, _values, _keys);
    }

    /// <summary>Whether the element that it began with is still open.</summary>
    public bool IsActive => _depth + _skipped > 0;

    /// <summary>The attributes that the schema gives the element that has just started.</summary>
    public IEnumerable<SchemaAttribute> Defaults =>
        _skipped > 0 || _top.Type.Attributes.Defaulted is []
            ? []
            : _top.Type.Attributes.Defaulted.Where(_attributes.Lacks);

    /// <summary>Starts afresh, on the element that has just opened.</summary>
    public void Begin(ChildRule rule)
    {
        _depth = 0;
        _skipped = 0;
        _values.Reset();
        _keys.Reset();
        Enter(rule);
    }

    public void StartElement()
    {
        if (_skipped > 0)
        {
            _skipped++;
            return;
        }

        CheckedElement parent = _top;
        bool isFollowed = parent.MayHaveChildren && !parent.Children.IsLost;
        Enter(
            isFollowed && parent.Children.TryMatch(_document.Name, out ChildRule rule)
                ? rule
                : _faults.PlaceStray(parent)
        );
    }

    public void Text(ReadOnlySpan<byte> text)
    {
        if (_skipped > 0)
        {
            return;
        }

        if (_top.KeepsText)
        {
            _text.Advance(Encoding.UTF8.GetChars(text, _text.GetSpan(text.Length)));
        }
        else if (
            _top.Content == XmlSchemaContentType.Empty
            || (_top.Content == XmlSchemaContentType.ElementOnly && !XmlText.Trim(text).IsEmpty)
        )
        {
            _faults.ReportText(_top);
        }
    }

    public void EndElement()
    {
        if (_skipped > 0)
        {
            _skipped--;
            return;
        }

        CheckedElement element = _top;
        SimpleValue? value = element.KeepsText ? CheckText(element) : null;
        if (element.HasContentModel && !element.Children.IsLost && !element.Children.CanEnd)
        {
            _faults.ReportIncomplete(element);
        }

        if (_keys.IsActive)
        {
            _keys.EndElement(value, element.IsNil);
        }

        if (--_depth > 0)
        {
            _top = _open[_depth - 1];
        }
        else
        {
            _values.EndRoot();
        }
    }

    private void Enter(ChildRule rule)
    {
        ElementType? type = null;
        if (rule.Processing != XmlSchemaContentProcessing.Skip)
        {
            _attributes.Read();
            type = _types.Choose(rule, _attributes.InstanceType);
        }

        if (type is null)
        {
            _skipped = 1;
            return;
        }

        SchemaElement? declaration = rule.Declaration;
        if (_keys.IsActive || declaration is { Keys.Length: > 0 })
        {
            _keys.StartElement(declaration, type);
        }

        Push(type, declaration);
        _attributes.Check(type.Attributes);
    }

    private void Push(ElementType type, SchemaElement? declaration)
    {
        if (_depth == _open.Count)
        {
            _open.Add(new(new(_steps)));
        }

        CheckedElement element = _open[_depth++];
        _top = element;
        element.Name = _document.Name;
        element.Type = type;
        element.Constraint = declaration?.Constraint;
        element.IsNil = _attributes.Nil is { } nil && declaration is not null && IsNil(declaration, nil);
        element.HasWrongText = false;
        element.HasWrongChild = false;
        element.KeepsText = element.Content switch
        {
            XmlSchemaContentType.TextOnly => _keys.WantsText || ValueCheck.NeedsText(type.Simple!, element.Constraint),
            XmlSchemaContentType.Mixed => element.Constraint is { IsFixed: true },
            _ => false,
        };
        _text.ResetWrittenCount();
        if (element.HasContentModel)
        {
            element.Children.Start(type.Children);
        }
    }

    /// <summary>Checks the use of xsi:nil (Part 1, 3.3.4, clause 3).</summary>
    private bool IsNil(SchemaElement declaration, string nil)
    {
        bool isNil = nil.AsSpan().Trim(Whitespace) is "true" or "1";
        if (!declaration.IsNillable)
        {
            Report($"The element {SafeText.Quote(_top.Name.Name)} is not nillable, so it cannot have xsi:nil.");
        }
        else if (isNil && declaration.Constraint is { IsFixed: true })
        {
            Report($"The element {SafeText.Quote(_top.Name.Name)} has a fixed value, so it cannot be nil.");
        }

        return isNil;
    }

    /// <summary>Checks the gathered text, and gives its value if that is wanted and valid.</summary>
    private SimpleValue? CheckText(CheckedElement element)
    {
        ReadOnlySpan<char> text = _text.WrittenSpan;
        if (element.HasWrongChild)
        {
            return null;
        }

        if (element.Type.Simple is { } type)
        {
            return text.IsEmpty && element.Constraint is { } constraint
                ? _values.CheckDefault(constraint, type)
                : _values.Check(text, type, element.Constraint, null, _keys.WantsText);
        }

        if (!text.IsEmpty && !text.SequenceEqual(element.Constraint!.Text))
        {
            Report(
                $"The text {SafeText.Quote(text.ToString())} of the element {SafeText.Quote(element.Name.Name)} is not "
                    + $"its fixed value, {SafeText.Quote(element.Constraint.Text)}."
            );
        }

        return null;
    }

    private void Report(string message) => _document.Report(XmlErrorCode.InvalidContent, message);
}
