using System.Xml;
using System.Xml.Schema;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>The rules of XSD that System.Xml cannot apply, since the values were withheld from it.</summary>
internal sealed class ValueRules(XmlSchemaSet set, SimpleTypeTable types, ConstraintTable constraints)
{
    private readonly List<XmlSchemaObject> _parts =
    [
        .. SchemaParts.Reached(set.Schemas().Cast<XmlSchema>()).SelectMany(SchemaParts.Within),
    ];

    /// <summary>Builds every type and value of the set on the way.</summary>
    /// <exception cref="Fault">A rule is broken.</exception>
    public void Check()
    {
        // What System.Xml has not compiled, such as the elements of a group that nothing uses, has no type yet.
        foreach (XmlSchemaType type in _parts.OfType<XmlSchemaType>().Where(type => type.Datatype is not null))
        {
            types.Of(type);
        }

        foreach (XmlSchemaObject part in _parts)
        {
            CheckPart(part);
        }
    }

    /// <summary>Whether a declaration has the value that the one before it has fixed, if any.</summary>
    private static bool KeepsFixed(ValueConstraint? later, ValueConstraint? earlier, SimpleType? laterType)
    {
        if (earlier is not { IsFixed: true })
        {
            return true;
        }

        if (later is not { IsFixed: true })
        {
            return false;
        }

        // An untyped value takes its meaning from the type that the restriction gives it.
        return laterType is null
            ? later.Text == earlier.Text
            : later.Value == earlier.Value
                || (
                    laterType.TryRead(earlier.Text, earlier.Namespaces, out SimpleValue value, out _)
                    && value == later.Value
                );
    }

    private static Fault FixedValueChanged(XmlSchemaObject place, XmlQualifiedName name, ValueConstraint earlier) =>
        SchemaFile.FaultAt(
            place,
            $"The {(place is XmlSchemaElement ? "element" : "attribute")} {SafeText.Quote(name.Name)} must keep "
                + $"the fixed value {SafeText.Quote(earlier.Text)}."
        );

    private void CheckPart(XmlSchemaObject part)
    {
        switch (part)
        {
            case XmlSchemaElement element:
                CheckNotation(element, element.ElementSchemaType);
                constraints.Of(element);
                break;
            case XmlSchemaAttribute { AttributeSchemaType: not null } attribute:
                CheckNotation(attribute, attribute.AttributeSchemaType);
                constraints.Of(attribute);
                CheckAttribute(attribute, set.GlobalAttributes[attribute.RefName] as XmlSchemaAttribute);
                break;
            case XmlSchemaComplexType
            {
                DerivedBy: XmlSchemaDerivationMethod.Restriction,
                BaseXmlSchemaType: XmlSchemaComplexType original,
                ContentModel: not null
            } type:
                CheckParticles(type.ContentTypeParticle, original.ContentTypeParticle);
                CheckAttributes(
                    type.AttributeUses.Values.Cast<XmlSchemaAttribute>(),
                    original.AttributeUses.Values.Cast<XmlSchemaAttribute>()
                );
                break;
            case XmlSchemaGroup group when RestrictedBy(group, other => other.QualifiedName) is { } original:
                CheckParticles(group.Particle, original.Particle);
                break;
            case XmlSchemaAttributeGroup group when RestrictedBy(group, other => other.QualifiedName) is { } original:
                CheckAttributes(AttributesOf(group), AttributesOf(original));
                break;
        }
    }

    /// <summary>The group that this one redefines without referring to it, which makes it a restriction.</summary>
    private static T? RestrictedBy<T>(T group, Func<T, XmlQualifiedName> nameOf)
        where T : XmlSchemaObject
    {
        bool RefersToIt(XmlSchemaObject part) =>
            ((part as XmlSchemaGroupRef)?.RefName ?? (part as XmlSchemaAttributeGroupRef)?.RefName) == nameOf(group);

        return SchemaParts.Redefined(group, nameOf) is { } original && !SchemaParts.Within(group).Any(RefersToIt)
            ? original
            : null;
    }

    private IEnumerable<XmlSchemaAttribute> AttributesOf(XmlSchemaAttributeGroup group)
    {
        HashSet<XmlSchemaAttributeGroup> seen = [group];
        for (
            Queue<XmlSchemaAttributeGroup> pending = new(seen);
            pending.TryDequeue(out XmlSchemaAttributeGroup? next);

        )
        {
            foreach (XmlSchemaAttribute attribute in next.Attributes.OfType<XmlSchemaAttribute>())
            {
                yield return attribute;
            }

            IEnumerable<XmlSchemaAttributeGroup> referred =
                from reference in next.Attributes.OfType<XmlSchemaAttributeGroupRef>()
                from other in _parts.OfType<XmlSchemaAttributeGroup>()
                where other.QualifiedName == reference.RefName && seen.Add(other)
                select other;
            referred.ToList().ForEach(pending.Enqueue);
        }
    }

    private void CheckNotation(XmlSchemaObject declaration, XmlSchemaType? type)
    {
        if (types.Of(type) is { } simple && types.IsBareNotation(simple))
        {
            throw SchemaFile.FaultAt(declaration, "A NOTATION type may only be used with an enumeration of notations.");
        }
    }

    private void CheckAttributes(IEnumerable<XmlSchemaAttribute> attributes, IEnumerable<XmlSchemaAttribute> originals)
    {
        ILookup<XmlQualifiedName, XmlSchemaAttribute> byName = originals.ToLookup(original => original.QualifiedName);
        foreach (XmlSchemaAttribute attribute in attributes.Where(use => use.Use != XmlSchemaUse.Prohibited))
        {
            CheckAttribute(attribute, byName[attribute.QualifiedName].FirstOrDefault());
        }
    }

    private void CheckAttribute(XmlSchemaAttribute attribute, XmlSchemaAttribute? original)
    {
        ValueConstraint? earlier = original is null ? null : constraints.Of(original);
        if (!KeepsFixed(constraints.Of(attribute), earlier, types.Of(attribute.AttributeSchemaType)))
        {
            throw FixedValueChanged(attribute, attribute.QualifiedName, earlier!);
        }
    }

    private void CheckParticles(XmlSchemaParticle? derived, XmlSchemaParticle? original)
    {
        Fault? fault = null;
        bool KeepsValue(XmlSchemaElement element, XmlSchemaElement other)
        {
            ValueConstraint? earlier = constraints.Of(other);
            bool keeps = KeepsFixed(constraints.Of(element), earlier, types.Of(element.ElementSchemaType));
            fault = keeps ? fault : FixedValueChanged(element, element.QualifiedName, earlier!);
            return keeps;
        }

        // The values are to blame only if the particles pair up without them.
        if (
            !new ParticleMapping(set, KeepsValue).Exists(derived, original)
            && fault is not null
            && new ParticleMapping(set, (_, _) => true).Exists(derived, original)
        )
        {
            throw fault;
        }
    }
}
