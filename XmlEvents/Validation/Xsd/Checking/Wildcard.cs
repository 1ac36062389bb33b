using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>An xs:any or an xs:anyAttribute.</summary>
/// <param name="Namespaces">Those that it lists. The empty string is no namespace.</param>
/// <param name="IsNegated">Whether it allows all but those.</param>
/// <param name="Processing">Strict, lax or skip.</param>
internal sealed record Wildcard(HashSet<string> Namespaces, bool IsNegated, XmlSchemaContentProcessing Processing)
{
    public static Wildcard Of(XmlSchemaAny any, string target) => Read(target, any.Namespace, any.ProcessContents);

    /// <summary>
    /// A type's attribute wildcard (Part 1, 3.4.2), or null. System.Xml's own does not tell which namespace it
    /// excludes.
    /// </summary>
    public static Wildcard? ForAttributesOf(XmlSchemaComplexType type, NamedGroups groups)
    {
        Wildcard? union = null;
        foreach (XmlSchemaComplexType step in TypeDerivation.Lineage(type).OfType<XmlSchemaComplexType>())
        {
            if (CompleteWildcard(step, groups) is { } own)
            {
                union = union?.Union(own) ?? own;
            }

            if (step.DerivedBy != XmlSchemaDerivationMethod.Extension)
            {
                break;
            }
        }

        return union;
    }

    public bool Allows(string namespaceUri) => Namespaces.Contains(namespaceUri) != IsNegated;

    /// <summary>What is common to a type's own wildcard and those of its attribute groups.</summary>
    private static Wildcard? CompleteWildcard(XmlSchemaComplexType type, NamedGroups groups)
    {
        (XmlSchemaAnyAttribute? Any, XmlSchemaObjectCollection Items) top = type.ContentModel?.Content switch
        {
            XmlSchemaComplexContentExtension content => (content.AnyAttribute, content.Attributes),
            XmlSchemaComplexContentRestriction content => (content.AnyAttribute, content.Attributes),
            XmlSchemaSimpleContentExtension content => (content.AnyAttribute, content.Attributes),
            XmlSchemaSimpleContentRestriction content => (content.AnyAttribute, content.Attributes),
            _ when TypeDerivation.IsBuiltIn(type, "anyType") => (type.AttributeWildcard, []),
            _ => (type.AnyAttribute, type.Attributes),
        };
        Wildcard? common = null;
        HashSet<XmlSchemaAttributeGroup> seen = [];
        var pending = new Stack<(XmlSchemaAnyAttribute? Any, XmlSchemaObjectCollection Items, string Target)>();
        pending.Push((top.Any, top.Items, NamedGroups.TargetNamespaceOf(type)));
        while (pending.TryPop(out var next))
        {
            if (next.Any is { } any)
            {
                Wildcard found = Read(next.Target, any.Namespace, any.ProcessContents);
                common = common?.Intersection(found) ?? found;
            }

            // In reverse, because the first wildcard decides the processing.
            foreach (var group in next.Items.OfType<XmlSchemaAttributeGroupRef>().Select(groups.Find).Reverse())
            {
                if (seen.Add(group))
                {
                    pending.Push((group.AnyAttribute, group.Attributes, group.QualifiedName.Namespace));
                }
            }
        }

        return common;
    }

    private static Wildcard Read(string target, string? written, XmlSchemaContentProcessing processing)
    {
        string Resolve(string word) =>
            word switch
            {
                "##targetNamespace" => target,
                "##local" => "",
                _ => word,
            };

        processing = processing == XmlSchemaContentProcessing.None ? XmlSchemaContentProcessing.Strict : processing;
        return (written ?? "##any").Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["##any"] => new([], IsNegated: true, processing),
            ["##other"] => new([target, ""], IsNegated: true, processing),
            var words => new([.. words.Select(Resolve)], IsNegated: false, processing),
        };
    }

    private Wildcard Union(Wildcard other) =>
        Combine(other, IsNegated || other.IsNegated, uri => Allows(uri) || other.Allows(uri));

    private Wildcard Intersection(Wildcard other) =>
        Combine(other, IsNegated && other.IsNegated, uri => Allows(uri) && other.Allows(uri));

    private Wildcard Combine(Wildcard other, bool isNegated, Func<string, bool> allows) =>
        new([.. Namespaces.Union(other.Namespaces).Where(uri => allows(uri) != isNegated)], isNegated, Processing);
}
