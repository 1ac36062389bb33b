using System.Xml;
using System.Xml.Schema;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>An element declaration.</summary>
internal sealed class SchemaElement(SchemaModel model, XmlSchemaElement source)
{
    private SchemaElement[]? _substitutes;

    public XmlQualifiedName Name { get; } = source.QualifiedName;

    public ElementType Type { get; } = model.TypeOf(source.ElementSchemaType!);

    public bool IsGlobal { get; } = model.Schema.Set.GlobalElements[source.QualifiedName] == source;

    public bool IsAbstract { get; } = source.IsAbstract;

    public bool IsNillable { get; } = source.IsNillable;

    public ValueConstraint? Constraint { get; } = model.Schema.ConstraintOf(source);

    public KeyConstraint[] Keys { get; } =
    [.. source.Constraints.Cast<XmlSchemaIdentityConstraint>().Select(constraint => new KeyConstraint(constraint))];

    /// <summary>The elements that may be written where this one is wanted.</summary>
    public SchemaElement[] Substitutes => _substitutes ??= [.. model.SubstitutionGroupOf(this)];

    private XmlSchemaDerivationMethod Blocked => source.BlockResolved;

    private SchemaElement? Head => model.GlobalElement(source.SubstitutionGroup);

    /// <summary>Whether xsi:type may give it a type (Part 1, 3.3.4, clause 4.3).</summary>
    public bool MayTake(ElementType type) => TypeDerivation.AllowsInstance(type.Source, Type.Source, Blocked);

    /// <summary>Whether it may be written where another is wanted (Part 1, 3.3.6).</summary>
    public bool CanStandFor(SchemaElement wanted) =>
        wanted == this
        || (
            IsBelow(wanted)
            && !wanted.Blocked.HasFlag(XmlSchemaDerivationMethod.Substitution)
            && TypeDerivation.AllowsSubstitute(Type.Source, wanted.Type.Source, wanted.Blocked)
        );

    private bool IsBelow(SchemaElement wanted)
    {
        SchemaElement? head = wanted.IsGlobal ? Head : null;
        while (head is not null && head != wanted)
        {
            head = head.Head;
        }

        return head is not null;
    }
}
