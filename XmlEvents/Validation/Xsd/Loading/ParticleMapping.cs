using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>
/// Looks for a way to pair the particles of a restriction with those of its base, as part 1, section 3.9.6 does.
/// System.Xml has already compared their counts, types and wildcards, so only names and order matter here.
/// </summary>
/// <param name="set">Has the global elements.</param>
/// <param name="mayRestrict">Whether the first element may restrict the second, of the same name.</param>
internal sealed class ParticleMapping(XmlSchemaSet set, Func<XmlSchemaElement, XmlSchemaElement, bool> mayRestrict)
{
    public static bool MayBeEmpty(XmlSchemaParticle? particle) =>
        particle switch
        {
            { MinOccurs: 0 } => true,
            XmlSchemaGroupRef group => MayBeEmpty(group.Particle),
            XmlSchemaChoice { Items.Count: > 0 } choice => Parts(choice).Any(MayBeEmpty),
            XmlSchemaGroupBase group => Parts(group).All(MayBeEmpty),
            _ => particle is not (XmlSchemaElement or XmlSchemaAny),
        };

    public bool Exists(XmlSchemaParticle? derived, XmlSchemaParticle? original) =>
        (Bare(derived), Bare(original)) switch
        {
            (not (XmlSchemaElement or XmlSchemaAny or XmlSchemaGroupBase), _) => true,
            (var part, XmlSchemaAny wildcard) => part is not XmlSchemaElement element || Admits(wildcard, element),
            (XmlSchemaElement element, XmlSchemaElement other) => Pairs(element, other),
            (XmlSchemaChoice choice, XmlSchemaElement head) => Parts(choice).All(part => Exists(part, head)),
            (XmlSchemaSequence sequence, XmlSchemaSequence other) => PairInOrder(Parts(sequence), other),
            (XmlSchemaElement element, XmlSchemaSequence other) => PairInOrder([element], other),
            (XmlSchemaGroupBase group, XmlSchemaGroupBase other) => Parts(group).All(part => PairsWithAny(part, other)),
            (XmlSchemaElement element, XmlSchemaGroupBase other) => PairsWithAny(element, other),
            _ => false,
        };

    private static IEnumerable<XmlSchemaParticle> Parts(XmlSchemaGroupBase group) =>
        group.Items.Cast<XmlSchemaParticle>().Where(part => part.MaxOccurs > 0);

    private static XmlSchemaParticle? Bare(XmlSchemaParticle? particle) =>
        particle switch
        {
            XmlSchemaGroupRef group => Bare(group.Particle),
            XmlSchemaGroupBase { Items: [XmlSchemaParticle only], MinOccurs: 1, MaxOccurs: 1 } => Bare(only),
            _ => particle,
        };

    private static bool Admits(XmlSchemaAny wildcard, XmlSchemaElement element)
    {
        XmlSchemaObject root = wildcard;
        while (root.Parent is { } parent && root is not XmlSchema)
        {
            root = parent;
        }

        string target = (root as XmlSchema)?.TargetNamespace ?? "";
        string actual = element.QualifiedName.Namespace;
        return (wildcard.Namespace ?? "##any")
            .Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Any(word =>
                word switch
                {
                    "##any" => true,
                    "##other" => actual.Length > 0 && actual != target,
                    "##local" => actual.Length == 0,
                    "##targetNamespace" => actual == target,
                    _ => actual == word,
                }
            );
    }

    private bool PairsWithAny(XmlSchemaParticle part, XmlSchemaGroupBase group) =>
        Parts(group).Any(other => Exists(part, other));

    private bool PairInOrder(IEnumerable<XmlSchemaParticle> parts, XmlSchemaSequence original)
    {
        Queue<XmlSchemaParticle> unpaired = new(parts);
        foreach (XmlSchemaParticle other in Parts(original))
        {
            if (unpaired.TryPeek(out XmlSchemaParticle? part) && Exists(part, other))
            {
                unpaired.Dequeue();
            }
            else if (!MayBeEmpty(other))
            {
                return false;
            }
        }

        return unpaired.Count == 0;
    }

    /// <summary>The head of a substitution group stands for its members too.</summary>
    private bool Pairs(XmlSchemaElement element, XmlSchemaElement original)
    {
        if (element.QualifiedName == original.QualifiedName)
        {
            return mayRestrict(element, original);
        }

        var member = set.GlobalElements[element.QualifiedName] as XmlSchemaElement;
        for (
            XmlSchemaElement? link = member;
            link is not null;
            link = set.GlobalElements[link.SubstitutionGroup] as XmlSchemaElement
        )
        {
            if (link.QualifiedName == original.RefName)
            {
                return mayRestrict(element, member!);
            }
        }

        return false;
    }
}
