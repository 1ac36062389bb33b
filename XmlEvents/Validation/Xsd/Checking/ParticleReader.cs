using System.Collections.Concurrent;
using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>A particle in a schema's document, with the namespace that the document defines.</summary>
internal readonly record struct WrittenParticle(XmlSchemaParticle Particle, string TargetNamespace);

/// <summary>
/// Reads content models as they were written. System.Xml's compiled particles will not do: they have lost every empty
/// group, and in a choice that changes the meaning.
/// </summary>
internal sealed class ParticleReader(NamedGroups groups)
{
    private readonly ConcurrentDictionary<WrittenParticle, SchemaParticle> _read = [];

    /// <summary>The particles of a type and of those that it extends, the latest first (Part 1, 3.4.2).</summary>
    public static IEnumerable<WrittenParticle> WrittenParticles(XmlSchemaType type)
    {
        foreach (XmlSchemaComplexType step in TypeDerivation.Lineage(type).OfType<XmlSchemaComplexType>())
        {
            XmlSchemaParticle? particle = step.ContentModel?.Content switch
            {
                XmlSchemaComplexContentExtension content => content.Particle,
                XmlSchemaComplexContentRestriction content => content.Particle,
                _ => TypeDerivation.IsBuiltIn(step, "anyType") ? step.ContentTypeParticle : step.Particle,
            };
            bool isEmpty =
                particle
                is null
                    or { MaxOccurs: 0 }
                    or XmlSchemaSequence { Items.Count: 0 }
                    or XmlSchemaAll { Items.Count: 0 }
                    or XmlSchemaChoice { Items.Count: 0, MinOccurs: 0 };
            if (!isEmpty)
            {
                yield return new(particle!, NamedGroups.TargetNamespaceOf(step));
            }

            if (step.DerivedBy != XmlSchemaDerivationMethod.Extension)
            {
                yield break;
            }
        }
    }

    public SchemaParticle ContentOf(XmlSchemaType type) =>
        SchemaParticle.Group(TermKind.Sequence, [.. WrittenParticles(type).Reverse().Select(Read)]);

    private static long Count(decimal occurs) => (long)Math.Min(occurs, SchemaParticle.Unbounded);

    /// <summary>Reads the innermost first, without recursion: a chain of groups can be of any length.</summary>
    private SchemaParticle Read(WrittenParticle top)
    {
        var pending = new Stack<WrittenParticle>([top]);
        while (pending.TryPeek(out WrittenParticle written))
        {
            WrittenParticle[] parts = PartsOf(written);
            WrittenParticle[] unread = Array.FindAll(parts, part => !_read.ContainsKey(part));
            Array.ForEach(unread, pending.Push);
            if (unread.Length == 0)
            {
                _read.TryAdd(pending.Pop(), Combine(written, [.. parts.Select(part => _read[part])]));
            }
        }

        return _read[top];
    }

    private WrittenParticle[] PartsOf(WrittenParticle written) =>
        written.Particle switch
        {
            XmlSchemaGroupBase whole =>
            [
                .. from XmlSchemaParticle part in whole.Items
                where part.MaxOccurs > 0
                select written with
                {
                    Particle = part,
                },
            ],
            XmlSchemaGroupRef reference when groups.Find(reference) is { Particle: { } particle } named =>
            [
                new(particle, named.QualifiedName.Namespace),
            ],
            _ => [],
        };

    private static SchemaParticle Combine(WrittenParticle written, SchemaParticle[] parts)
    {
        SchemaParticle term = written.Particle switch
        {
            XmlSchemaElement element => SchemaParticle.Of(element),
            XmlSchemaAny any => SchemaParticle.Of(Wildcard.Of(any, written.TargetNamespace)),
            XmlSchemaChoice => SchemaParticle.Group(TermKind.Choice, parts),
            XmlSchemaAll => SchemaParticle.Group(TermKind.All, parts),
            _ => SchemaParticle.Group(TermKind.Sequence, parts),
        };
        return term.Repeated(Count(written.Particle.MinOccurs), Count(written.Particle.MaxOccurs));
    }
}
