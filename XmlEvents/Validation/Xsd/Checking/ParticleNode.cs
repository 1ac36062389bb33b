namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>A way from one place in a content model to a leaf that can match the next child.</summary>
/// <param name="Leaf">Where it leads.</param>
/// <param name="Kept">How many of the counted particles around its start it stays inside, from the outermost.</param>
/// <param name="Repeats">Whether it starts a new occurrence of the innermost of those.</param>
internal readonly record struct Route(ParticleNode Leaf, int Kept, bool Repeats);

/// <summary>A particle at its place in one content model. A group that is named twice has two.</summary>
internal sealed class ParticleNode
{
    private readonly ParticleNode? _parent;
    private readonly ParticleNode[] _parts;

    private ParticleNode(SchemaParticle particle, ParticleNode? parent, int index)
    {
        Particle = particle;
        Index = index;
        _parent = parent;
        _parts = new ParticleNode[particle.Parts.Length];
        SchemaParticle[] around = parent?.Counted ?? [];
        Counted = particle.IsCounted ? [.. around, particle] : around;

        int lastRequired = parent?.LastRequired ?? -1;
        LastRequired = particle.Kind == TermKind.Sequence ? Array.FindLastIndex(particle.Parts, p => p.Min > 0) : -1;
        CanEnd = index >= lastRequired && (parent?.CanEnd ?? true);
        Rest = particle.Max == 1 && parent is not null && !HasFollower ? parent.Rest : this;
    }

    public SchemaParticle Particle { get; }

    /// <summary>Its number among its parent's parts.</summary>
    public int Index { get; }

    /// <summary>The counted particles that it is in, the outermost first, itself included.</summary>
    public SchemaParticle[] Counted { get; }

    /// <summary>Whether the content may end after it, as far as counts allow.</summary>
    public bool CanEnd { get; }

    /// <summary>The outermost node that has the same routes, so that the branches of a choice share theirs.</summary>
    public ParticleNode Rest { get; }

    private int LastRequired { get; }

    private bool HasFollower => _parent?.Particle.Kind == TermKind.Sequence && Index + 1 < _parent._parts.Length;

    /// <summary>Lays a content model out, and gives the place before its first child.</summary>
    public static ParticleNode StartOf(SchemaParticle content)
    {
        var root = new ParticleNode(SchemaParticle.AfterStart(content), null, 0);
        var pending = new Stack<ParticleNode>([root]);
        while (pending.TryPop(out ParticleNode? node))
        {
            for (int index = 0; index < node._parts.Length; index++)
            {
                node._parts[index] = new(node.Particle.Parts[index], node, index);
                pending.Push(node._parts[index]);
            }
        }

        return root._parts[0];
    }

    /// <summary>The routes from the end of an occurrence of this node, whatever the counts are.</summary>
    public IEnumerable<Route> Routes()
    {
        for (ParticleNode node = this; node._parent is { } parent; node = parent)
        {
            foreach (ParticleNode leaf in node.Particle.Max > 1 ? node.FirstLeaves() : [])
            {
                yield return new(leaf, node.Counted.Length, node.Particle.IsCounted);
            }

            ParticleNode follower = node;
            while (follower.HasFollower)
            {
                follower = parent._parts[follower.Index + 1];
                foreach (ParticleNode leaf in follower.FirstLeaves())
                {
                    yield return new(leaf, parent.Counted.Length, Repeats: false);
                }

                if (follower.Particle.Min > 0)
                {
                    yield break;
                }
            }
        }
    }

    /// <summary>The leaves that an occurrence can start with, in the schema's order.</summary>
    private IEnumerable<ParticleNode> FirstLeaves()
    {
        var pending = new Stack<ParticleNode>([this]);
        while (pending.TryPop(out ParticleNode? node))
        {
            if (node != this && node.Index + 1 < node._parent!._parts.Length)
            {
                if (!node.HasFollower || node.Particle.Min == 0)
                {
                    pending.Push(node._parent._parts[node.Index + 1]);
                }
            }

            if (node.Particle.IsLeaf)
            {
                yield return node;
            }
            else if (node._parts is [var first, ..])
            {
                pending.Push(first);
            }
        }
    }
}
