using System.Xml.Schema;

namespace XmlEvents.Query;

/// <summary>The built-in types of XSD, as far as a table tells them apart.</summary>
internal enum ValueKind
{
    /// <summary>Also durations, parts of dates, lists and unions.</summary>
    Text,
    Boolean,

    /// <summary>An integer of a type that has at most 32 bits, with the sign.</summary>
    Int,
    Integer,
    Decimal,
    Float,
    Double,
    Date,
    Time,
    DateTime,
    Hex,
    Base64,
}

/// <summary>What a schema says that a value is.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Scale">The most digits after a decimal's point, or 0 if the schema does not say.</param>
internal readonly record struct DeclaredValue(ValueKind Kind, int Scale = 0);

/// <summary>The type that the schemas give an element, judging by the path to it. Any thread may use it.</summary>
internal abstract class DeclaredType
{
    /// <summary>What its text is.</summary>
    public abstract DeclaredValue Value { get; }

    public abstract DeclaredValue AttributeValue(NameView name);

    public abstract DeclaredType Child(NameView name);

    /// <summary>The type of an element that is declared with this one, and may name another by xsi:type.</summary>
    public DeclaredType Of(ElementNode element) =>
        element.Attribute($"{{{XmlSchema.InstanceNamespace}}}type") is { } written ? Named(written, element) : this;

    /// <summary>The type of any element of the document, if this is the document's.</summary>
    public DeclaredType Within(ElementNode element)
    {
        DeclaredType type = this;
        foreach (ElementNode next in element.Parents().Prepend(element).Reverse())
        {
            type = type.Child(new(next.NodeName)).Of(next);
        }

        return type;
    }

    /// <summary>What each value that a path leads to is, if this is the document's type.</summary>
    public List<DeclaredValue> ValuesAt(NodePath path, ElementNode start)
    {
        List<PathMatch> found = [];
        path.Find(start, found);
        return found.ConvertAll(match => Within(match.Element).ValueOf(match.Element, match.Attribute));
    }

    protected abstract DeclaredType Named(string written, ElementNode element);

    private DeclaredValue ValueOf(ElementNode element, string? attribute) =>
        attribute is null
            ? Value
            : AttributeValue(new(element.AttributeData.First(each => each.Name.IsAttributeNamed(attribute)).Name));
}
