using System.Collections.Concurrent;
using System.Xml;
using System.Xml.Schema;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>A route that a child's name can take, and how the child is then checked.</summary>
internal readonly record struct ChildStep(Route Route, ChildRule Rule);

/// <summary>The content model of a type. Its steps are worked out as documents ask for them.</summary>
internal sealed class ParticleTree
{
    private readonly SchemaModel _model;
    private readonly ConcurrentDictionary<(ParticleNode, XmlQualifiedName), ChildStep[]> _steps = [];

    public ParticleTree(SchemaModel model, SchemaParticle content)
    {
        _model = model;
        Content = content;
        Leaves = LeavesOf(content);
        SchemaParticle anyLeaf = SchemaParticle.Group(TermKind.Choice, [.. Leaves.Select(leaf => leaf.Term())]);
        AnyOrder = ParticleNode.StartOf(anyLeaf.Repeated(0, SchemaParticle.Unbounded));
        IsAll = content.Kind == TermKind.All;
        Start = IsAll ? AnyOrder : ParticleNode.StartOf(content);
    }

    public SchemaParticle Content { get; }

    /// <summary>Its elements and wildcards, in the schema's order.</summary>
    public SchemaParticle[] Leaves { get; }

    /// <summary>Whether it is an xs:all, which starts at <see cref="AnyOrder"/>.</summary>
    public bool IsAll { get; }

    public ParticleNode Start { get; }

    /// <summary>A place from which one step leads to each of <see cref="Leaves"/>, under the same index.</summary>
    public ParticleNode AnyOrder { get; }

    /// <summary>The steps that a child can take from a place, whatever the counts are.</summary>
    public ChildStep[] StepsFrom(ParticleNode place, NodeName child)
    {
        var name = new XmlQualifiedName(child.LocalName, child.NamespaceUri);
        if (_steps.TryGetValue((place, name), out ChildStep[]? steps))
        {
            return steps;
        }

        SchemaElement? global = _model.GlobalElement(name);
        steps =
        [
            .. (
                from route in place.Routes()
                let rule = RuleOf(route.Leaf.Particle, name, global)
                where rule is not null
                select new ChildStep(route, rule.Value)
            ).Distinct(),
        ];

        // Only the schemas' own names are kept, so documents cannot make the table grow without end.
        if (global is not null || steps.Any(step => step.Rule.Declaration is not null))
        {
            _steps.TryAdd((place, name), steps);
        }

        return steps;
    }

    private static SchemaParticle[] LeavesOf(SchemaParticle content)
    {
        List<SchemaParticle> leaves = [];
        HashSet<SchemaParticle> seen = [];
        var pending = new Stack<SchemaParticle>([content]);
        while (pending.TryPop(out SchemaParticle? particle))
        {
            if (particle.IsLeaf)
            {
                leaves.Add(particle);
            }

            foreach (SchemaParticle part in Enumerable.Reverse(particle.Parts).Where(seen.Add))
            {
                pending.Push(part);
            }
        }

        return [.. leaves];
    }

    private ChildRule? RuleOf(SchemaParticle leaf, XmlQualifiedName name, SchemaElement? global)
    {
        if (leaf.Wildcard is { } wildcard)
        {
            if (!wildcard.Allows(name.Namespace))
            {
                return null;
            }

            bool isDeclared = global is not null && wildcard.Processing != XmlSchemaContentProcessing.Skip;
            return isDeclared ? new(global) : new(null, wildcard.Processing);
        }

        if (leaf.Element!.QualifiedName == name)
        {
            return new(_model.ElementOf(leaf.Element));
        }

        bool isSubstitute =
            !leaf.Element.RefName.IsEmpty && global?.CanStandFor(_model.ElementOf(leaf.Element)) == true;
        return isSubstitute ? new(global) : null;
    }
}
