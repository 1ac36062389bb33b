using System.Xml;
using XmlEvents.Common.Lexical;
using XmlEvents.Validation.Datatypes.Patterns;

namespace XmlEvents.Validation.Datatypes;

/// <summary>
/// Derives a type from the facets of one restriction. Each step throws a <see cref="Fault"/> if its facet breaks a rule
/// of part 2, section 4.3.
/// </summary>
internal sealed class Restriction(SimpleType parent)
{
    // The first of a pair may not be above the second, nor equal to it unless that is allowed.
    private static readonly (FacetKinds Low, FacetKinds High, bool MayEqual)[] Orders =
    [
        (FacetKinds.MinLength, FacetKinds.MaxLength, true),
        (FacetKinds.MinLength, FacetKinds.Length, true),
        (FacetKinds.Length, FacetKinds.MaxLength, true),
        (FacetKinds.FractionDigits, FacetKinds.TotalDigits, true),
        (FacetKinds.MinInclusive, FacetKinds.MaxInclusive, true),
        (FacetKinds.MinExclusive, FacetKinds.MaxExclusive, true),
        (FacetKinds.MinInclusive, FacetKinds.MaxExclusive, false),
        (FacetKinds.MinExclusive, FacetKinds.MaxInclusive, false),
    ];

    private static readonly (FacetKinds One, FacetKinds Other)[] Rivals =
    [
        (FacetKinds.MinInclusive, FacetKinds.MinExclusive),
        (FacetKinds.MaxInclusive, FacetKinds.MaxExclusive),
        (FacetKinds.Length, FacetKinds.MinLength),
        (FacetKinds.Length, FacetKinds.MaxLength),
    ];

    private readonly List<Pattern> _patterns = [];
    private readonly List<SimpleValue> _values = [];
    private Facets _facets = parent.Facets;
    private FacetKinds _seen;

    // The facets that differ from the parent's. A length may stand beside a minLength that is only repeated.
    private FacetKinds _changed;

    public void AddPattern(Pattern pattern) => _patterns.Add(pattern);

    /// <summary>Adds any facet but a pattern.</summary>
    public void Add(FacetKinds kind, string text, bool isFixed, IXmlNamespaceResolver namespaces)
    {
        if ((parent.Applicable & kind) == 0)
        {
            throw Error($"The facet {NameOf(kind)} does not apply to {DescribeParent()}.");
        }

        if (kind == FacetKinds.Enumeration)
        {
            _values.Add(
                parent.TryRead(text, namespaces, out SimpleValue value, out string? cause)
                    ? value
                    : throw BadValue(kind, text, cause)
            );
            return;
        }

        if ((_seen & kind) != 0)
        {
            throw Error($"The facet {NameOf(kind)} is given twice in one restriction.");
        }

        _seen |= kind;
        text = text.Trim(' ', '\t', '\r', '\n');
        if (kind == FacetKinds.WhiteSpace)
        {
            SetWhitespace(text, isFixed);
        }
        else
        {
            AddLimit(kind, text, isFixed, namespaces);
        }
    }

    public SimpleType ToType()
    {
        CheckAgreement();
        Facets facets = _facets with
        {
            Patterns = _patterns.Count > 0 ? new(_patterns, _facets.Patterns) : _facets.Patterns,
            Enumeration = _values.Count > 0 ? EnumerationFacet.Of(_values) : _facets.Enumeration,
        };
        return facets == parent.Facets ? parent : parent.With(facets);
    }

    private static string NameOf(FacetKinds kind) => char.ToLowerInvariant($"{kind}"[0]) + $"{kind}"[1..];

    private static string Describe(Limit limit) => $"{NameOf(limit.Kind)} {SafeText.Quote(limit.Text)}";

    private static Fault Error(string message) => new(XmlErrorCode.BadSchema, message);

    private static Fault BadValue(FacetKinds kind, string text, string cause) =>
        Error($"The value {SafeText.Quote(text)} of the facet {NameOf(kind)} {cause}.");

    private string DescribeParent() =>
        parent switch
        {
            AtomicType atomic => $"the type {atomic.Syntax.Name}",
            ListType => "a list",
            _ => "a union",
        };

    private void SetWhitespace(string text, bool isFixed)
    {
        WhitespaceRule rule = text switch
        {
            "preserve" => WhitespaceRule.Preserve,
            "replace" => WhitespaceRule.Replace,
            "collapse" => WhitespaceRule.Collapse,
            _ => throw BadValue(FacetKinds.WhiteSpace, text, "is not one of 'preserve', 'replace', 'collapse'"),
        };
        if (rule < _facets.Whitespace)
        {
            throw BadValue(FacetKinds.WhiteSpace, text, "is looser than that of the base type");
        }

        if (rule != _facets.Whitespace && _facets.IsWhitespaceFixed)
        {
            throw BadValue(FacetKinds.WhiteSpace, text, "differs from the one that the base type has fixed");
        }

        _facets = _facets with { Whitespace = rule, IsWhitespaceFixed = isFixed || _facets.IsWhitespaceFixed };
    }

    private void AddLimit(FacetKinds kind, string text, bool isFixed, IXmlNamespaceResolver namespaces)
    {
        bool isBound = (kind & FacetKinds.Bounds) != 0;
        SimpleType syntax = isBound
            ? parent.With(new(WhitespaceRule.Collapse))
            : BuiltInTypes.Find(kind == FacetKinds.TotalDigits ? "positiveInteger" : "nonNegativeInteger")!;
        if (syntax.Check(text, namespaces) is { } malformed)
        {
            throw BadValue(kind, text, malformed);
        }

        Limit? inherited = parent.Facets.Find(kind);
        var limit = new Limit(kind, text) { IsFixed = isFixed || inherited?.IsFixed == true };
        int? order = inherited is null ? null : Compare(limit, inherited);
        if (inherited is not null && order != 0)
        {
            CheckChange(limit, inherited, order);
        }

        if (isBound && (order == 0 ? ParentWithout(inherited!) : parent).Check(text, namespaces) is { } outside)
        {
            throw BadValue(kind, text, outside);
        }

        _changed |= order == 0 && kind is FacetKinds.MinLength or FacetKinds.MaxLength ? FacetKinds.None : kind;
        _facets = _facets.With(limit);
    }

    /// <summary>
    /// An exclusive bound is no value of its type, but may be repeated if no other bound has overtaken it.
    /// </summary>
    private SimpleType ParentWithout(Limit bound) =>
        parent.With(
            new(WhitespaceRule.Collapse)
            {
                Limits = parent.Facets.Limits.RemoveAll(limit =>
                    limit == bound || (limit.Kind & FacetKinds.Bounds) == 0
                ),
            }
        );

    private static void CheckChange(Limit limit, Limit inherited, int? order)
    {
        if (inherited.IsFixed || limit.Kind == FacetKinds.Length)
        {
            throw Error($"The facet {Describe(limit)} may not differ from the base type's {Describe(inherited)}.");
        }

        bool isLower = limit.Kind is FacetKinds.MinLength or FacetKinds.MinInclusive or FacetKinds.MinExclusive;
        if (isLower ? order < 0 : order > 0)
        {
            throw Error($"The facet {Describe(limit)} is looser than the base type's {Describe(inherited)}.");
        }
    }

    private void CheckAgreement()
    {
        foreach ((FacetKinds one, FacetKinds other) in Rivals)
        {
            if (_changed.HasFlag(one | other))
            {
                throw Error($"One restriction may not have both {NameOf(one)} and {NameOf(other)}.");
            }
        }

        foreach ((FacetKinds lowKind, FacetKinds highKind, bool mayEqual) in Orders)
        {
            // A minExclusive may meet a maxInclusive that is only inherited.
            bool mayMeet = mayEqual || (highKind == FacetKinds.MaxInclusive && !_seen.HasFlag(highKind));
            if (
                _facets.Find(lowKind) is { } low
                && _facets.Find(highKind) is { } high
                && Compare(low, high) >= (mayMeet ? 1 : 0)
            )
            {
                throw Error($"The facets {Describe(low)} and {Describe(high)} contradict each other.");
            }
        }
    }

    private int? Compare(Limit left, Limit right) =>
        (left.Kind & FacetKinds.Bounds) != 0
            ? ((AtomicType)parent).Syntax.Primitive.Compare(left.Text, right.Text)
            : Primitive.Decimal.Compare(left.Text, right.Text);
}
