using System.Runtime.CompilerServices;
using System.Text;
using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Query;

/// <summary>Where a step looks, from each element that the steps before it have reached.</summary>
internal enum PathAxis
{
    Child,
    Descendant,
    SelfOrDescendant,
    Parent,
}

/// <summary>An attribute that an element must have.</summary>
/// <param name="Attribute">Its written name, or <c>{uri}name</c>.</param>
/// <param name="Value">Its value, or null for any.</param>
internal readonly record struct PathCondition(string Attribute, string? Value)
{
    public bool Accepts(string? found) => found is not null && (Value is null || Value == found);

    public override string ToString() =>
        Value is null ? $"[@{Attribute}]"
        : Value.Contains('\'', StringComparison.Ordinal) ? $"[@{Attribute}=\"{Value}\"]"
        : $"[@{Attribute}='{Value}']";
}

/// <summary>One step of a path: where it looks, and which of the elements there it takes.</summary>
/// <param name="axis">Where it looks.</param>
/// <param name="name">A local name or a prefixed one, or null for any.</param>
/// <param name="namespaceUri">The namespace, or null for any.</param>
/// <param name="conditions">The attributes that must be there.</param>
internal sealed class PathStep(PathAxis axis, string? name, string? namespaceUri, PathCondition[] conditions)
{
    private readonly byte[]? _utf8 = name is null ? null : Encoding.UTF8.GetBytes(name);

    public PathAxis Axis => axis;

    public NameTest NameTest => new(name, namespaceUri);

    /// <summary>Whether the name in a tag is all that it takes to decide.</summary>
    public bool IsDecidedByName => namespaceUri is null && conditions.Length == 0;

    /// <summary>A step that takes every element on an axis.</summary>
    public static PathStep Any(PathAxis axis) => new(axis, null, null, []);

    /// <summary>The same test on another axis.</summary>
    public PathStep On(PathAxis other) => new(other, name, namespaceUri, conditions);

    /// <summary>Whether some name passes both steps.</summary>
    public bool Overlaps(PathStep other) =>
        other.NameTest is var (otherName, otherUri)
        && (name is null || otherName is null || name.Split(':')[^1] == otherName.Split(':')[^1])
        && (namespaceUri is null || otherUri is null || namespaceUri == otherUri);

    /// <summary>Its test, as it would be written.</summary>
    public override string ToString() =>
        (namespaceUri is null ? "" : $"{{{namespaceUri}}}") + (name ?? "*") + string.Concat(conditions);

    /// <summary>
    /// Whether a tag's name fits. A tag without one is no record, since a bad record's end is found by its name.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(ReadOnlySpan<byte> writtenName) =>
        _utf8 is null
            ? !writtenName.IsEmpty
            : writtenName.EndsWith(_utf8)
                && (writtenName.Length == _utf8.Length || writtenName[^(_utf8.Length + 1)] == ':');

    /// <summary>Whether the step takes an element of which only the start tag has been read.</summary>
    public bool Matches(NodeName tag, IAttributeLookup attributes)
    {
        bool matches = NameTest.Admits(tag);
        for (int i = 0; matches && i < conditions.Length; i++)
        {
            matches = conditions[i].Accepts(attributes.Find(conditions[i].Attribute));
        }

        return matches;
    }

    /// <summary>Whether the step takes a parsed element.</summary>
    public bool Matches(NodeRef element)
    {
        bool matches = NameTest.Admits(element.Name);
        for (int i = 0; matches && i < conditions.Length; i++)
        {
            matches = conditions[i].Accepts(element.Attribute(conditions[i].Attribute));
        }

        return matches;
    }

    /// <summary>Whether the step takes an element of a tree.</summary>
    public bool Matches(ElementNode element)
    {
        bool matches = NameTest.Passes(element);
        for (int i = 0; matches && i < conditions.Length; i++)
        {
            matches = conditions[i].Accepts(element.Attribute(conditions[i].Attribute));
        }

        return matches;
    }
}
