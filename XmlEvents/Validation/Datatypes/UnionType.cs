using System.Xml;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Validation.Datatypes;

/// <summary>A type whose value is that of the first member which takes the text.</summary>
internal sealed class UnionType : SimpleType
{
    private const int MostDepth = 100;

    private readonly SimpleType[] _members;
    private readonly int _depth;

    /// <exception cref="Fault">It nests so deep that a check could overflow the stack.</exception>
    public UnionType(IEnumerable<SimpleType> members)
        : this([.. members.SelectMany(Flatten).Distinct()], new(WhitespaceRule.Preserve)) { }

    private UnionType(SimpleType[] members, Facets facets)
        : base(facets)
    {
        _members = members;
        _depth = 1 + members.OfType<UnionType>().Select(union => union._depth).DefaultIfEmpty().Max();
        MayHoldIds = members.Any(member => member.MayHoldIds);
        if (_depth > MostDepth)
        {
            throw new Fault(XmlErrorCode.BadSchema, $"Restricted unions nest more than {MostDepth} deep.");
        }
    }

    public override FacetKinds Applicable => FacetKinds.Pattern | FacetKinds.Enumeration;

    public override bool MayHoldIds { get; }

    public override SimpleType With(Facets narrowed) => new UnionType(_members, narrowed);

    public override WhitespaceRule WhitespaceOf(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces) =>
        MemberFor(text, namespaces, null)?.WhitespaceOf(text, namespaces) ?? WhitespaceRule.Preserve;

    protected override string? ReadUnlisted(
        ReadOnlySpan<char> text,
        IXmlNamespaceResolver? namespaces,
        ValueBuilder? value
    )
    {
        if (MemberFor(text, namespaces, value) is not { } member)
        {
            return "does not fit its type: it is valid for no member of the union";
        }

        if (Facets.Patterns is not { } patterns)
        {
            return null;
        }

        using var normal = new NormalText(text, member.WhitespaceOf(text, namespaces));
        return patterns.Check(normal.Span);
    }

    private static SimpleType[] Flatten(SimpleType member) =>
        member is UnionType { Facets.DemandsNothing: true } union ? union._members : [member];

    private SimpleType? MemberFor(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder? value)
    {
        foreach (SimpleType member in _members)
        {
            if (member.Read(text, namespaces, value) is null)
            {
                return member;
            }
        }

        return null;
    }
}
