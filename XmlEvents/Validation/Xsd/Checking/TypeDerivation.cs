using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>Says whether one type may take the place of another (Part 1, 3.4.6 and 3.14.6).</summary>
internal static class TypeDerivation
{
    /// <summary>For xsi:type, which the element and its declared type may block.</summary>
    public static bool AllowsInstance(XmlSchemaType type, XmlSchemaType declared, XmlSchemaDerivationMethod blocked) =>
        StepsTo(declared, type) is { } steps && !steps.Any(step => IsBlocked(step, blocked | BlockOf(declared)));

    /// <summary>For a substitution, which the types between the two may block as well.</summary>
    public static bool AllowsSubstitute(XmlSchemaType type, XmlSchemaType ofHead, XmlSchemaDerivationMethod blocked)
    {
        if (StepsTo(ofHead, type) is not { } steps)
        {
            return false;
        }

        blocked = steps.Skip(1).Append(ofHead).Aggregate(blocked, (all, step) => all | BlockOf(step));
        return !steps.Any(step => IsBlocked(step, blocked));
    }

    /// <summary>A type and its ancestors.</summary>
    public static IEnumerable<XmlSchemaType> Lineage(XmlSchemaType? type)
    {
        for (; type is not null; type = type.BaseXmlSchemaType)
        {
            yield return type;
        }
    }

    public static bool IsBuiltIn(XmlSchemaType type, string name) =>
        type.QualifiedName.Name == name && type.QualifiedName.Namespace == XmlSchema.Namespace;

    /// <summary>The types whose derivations lead from a type up to an ancestor; null if they do not.</summary>
    private static List<XmlSchemaType>? StepsTo(XmlSchemaType ancestor, XmlSchemaType type)
    {
        HashSet<XmlSchemaType> members = MembersOf(ancestor);
        List<XmlSchemaType> steps = [];
        foreach (XmlSchemaType step in Lineage(type))
        {
            if (step == ancestor)
            {
                return steps;
            }

            // A union's member counts as a restriction of it.
            steps.Add(step);
            if (members.Contains(step))
            {
                return steps;
            }
        }

        // System.Xml leaves the two roots out of some lineages.
        bool isRoot =
            IsBuiltIn(ancestor, "anyType")
            || (IsBuiltIn(ancestor, "anySimpleType") && steps[^1] is XmlSchemaSimpleType);
        return isRoot ? steps : null;
    }

    /// <summary>The members of a union, at any depth. Other types have none.</summary>
    private static HashSet<XmlSchemaType> MembersOf(XmlSchemaType type)
    {
        HashSet<XmlSchemaType> members = [];
        var pending = new Stack<XmlSchemaType>([type]);
        while (pending.TryPop(out XmlSchemaType? next))
        {
            XmlSchemaSimpleTypeUnion? union = Lineage(next as XmlSchemaSimpleType)
                .Select(step => (step as XmlSchemaSimpleType)?.Content)
                .OfType<XmlSchemaSimpleTypeUnion>()
                .FirstOrDefault();
            foreach (XmlSchemaSimpleType member in (union?.BaseMemberTypes ?? []).Where(members.Add))
            {
                pending.Push(member);
            }
        }

        return members;
    }

    private static XmlSchemaDerivationMethod BlockOf(XmlSchemaType type) =>
        (type as XmlSchemaComplexType)?.BlockResolved ?? XmlSchemaDerivationMethod.Empty;

    private static bool IsBlocked(XmlSchemaType step, XmlSchemaDerivationMethod blocked) =>
        blocked.HasFlag(
            step is XmlSchemaComplexType { DerivedBy: XmlSchemaDerivationMethod.Extension }
                ? XmlSchemaDerivationMethod.Extension
                : XmlSchemaDerivationMethod.Restriction
        );
}
