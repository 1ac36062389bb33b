using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>What a particle is made of.</summary>
internal enum TermKind
{
    Element,
    Wildcard,
    Sequence,
    Choice,
    All,
}

/// <summary>
/// A term with its occurrence counts. No group has a part that matches nothing, or only no children: those are folded
/// into the group.
/// </summary>
internal sealed class SchemaParticle
{
    public const long Unbounded = long.MaxValue;

    private SchemaParticle(TermKind kind, SchemaParticle[] parts, long min = 1, long max = 1)
    {
        Kind = kind;
        Parts = parts;
        Max = max;

        // Occurrences that hold no child make up any minimum.
        bool canBeEmpty = kind switch
        {
            TermKind.Choice => parts.Any(part => part.Min == 0),
            TermKind.Sequence or TermKind.All => parts.All(part => part.Min == 0),
            _ => false,
        };
        Min = canBeEmpty ? 0 : min;
    }

    /// <summary>Matches no children, and only that.</summary>
    public static SchemaParticle Empty { get; } = new(TermKind.Sequence, []);

    /// <summary>A choice with nothing to choose, which no content satisfies.</summary>
    public static SchemaParticle Impossible { get; } = new(TermKind.Choice, []);

    public TermKind Kind { get; }

    public SchemaParticle[] Parts { get; }

    /// <summary>Zero exactly if it can match no children.</summary>
    public long Min { get; }

    public long Max { get; }

    /// <summary>A declaration or a reference to one.</summary>
    public XmlSchemaElement? Element { get; private init; }

    public Wildcard? Wildcard { get; private init; }

    public bool IsLeaf => Kind is TermKind.Element or TermKind.Wildcard;

    /// <summary>
    /// Whether its occurrences must be counted, which those of <c>?</c>, <c>*</c> and <c>+</c> need not.
    /// </summary>
    public bool IsCounted => Max > 1 && (Min > 1 || Max != Unbounded);

    public static SchemaParticle Of(XmlSchemaElement element) => new(TermKind.Element, []) { Element = element };

    public static SchemaParticle Of(Wildcard wildcard) => new(TermKind.Wildcard, []) { Wildcard = wildcard };

    /// <summary>A sequence of a mark and some content, so that the start is a place like any other.</summary>
    public static SchemaParticle AfterStart(SchemaParticle content) => new(TermKind.Sequence, [Empty, content]);

    public static SchemaParticle Group(TermKind kind, SchemaParticle[] parts)
    {
        bool isChoice = kind == TermKind.Choice;
        if (!isChoice && parts.Contains(Impossible))
        {
            return Impossible;
        }

        SchemaParticle group = Array.FindAll(parts, part => part != Empty && part != Impossible) switch
        {
            [] => isChoice ? Impossible : Empty,
            [var only] => only,
            var several => new(kind, several),
        };
        return isChoice && parts.Contains(Empty) ? group.Repeated(0, 1) : group;
    }

    /// <summary>A leaf without its counts.</summary>
    public SchemaParticle Term() => Wildcard is null ? Of(Element!) : Of(Wildcard);

    public SchemaParticle Repeated(long min, long max)
    {
        if (this == Empty || this == Impossible)
        {
            return min == 0 ? Empty : this;
        }

        if (min == 1 && max == 1)
        {
            return this;
        }

        // (x{2,3}){2,4} is x{4,12}, but (x{2,2}){1,2} has a gap. The first step has the widest, if any has one.
        bool hasNoGap = min == max || Times(Min, min) + (Int128)Min - 1 <= Times(Max, min);
        return hasNoGap
            ? new(Kind, Parts, Times(Min, min), Times(Max, max)) { Element = Element, Wildcard = Wildcard }
            : new(TermKind.Sequence, [this], min, max);
    }

    private static long Times(long count, long other) => (long)Int128.Min((Int128)count * other, Unbounded);
}
