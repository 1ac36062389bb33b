namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>A constraint within one open element that declares it.</summary>
internal sealed class KeyScope(KeyConstraint constraint, int depth)
{
    public KeyConstraint Constraint => constraint;

    public int Depth => depth;

    /// <summary>What a key or a unique has found.</summary>
    public HashSet<KeySequence> Values { get; } = [];

    /// <summary>The values of a keyref that are not yet known to have a key.</summary>
    public List<(KeySequence Value, Place Place)> References { get; } = [];

    /// <summary>For a keyref, its key, if the same element declares it.</summary>
    public KeyScope? Key { get; set; }
}
