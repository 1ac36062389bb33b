namespace XmlEvents.Parsing.Dtds.Model;

/// <summary>A name or a group in a content model, as it was declared.</summary>
/// <param name="Name">The name, or null for a group.</param>
/// <param name="Items">A group's particles.</param>
/// <param name="IsChoice">Whether the group's particles are alternatives, and not a sequence.</param>
/// <param name="Occurs">'?', '*', '+', or null for once.</param>
internal sealed record Particle(string? Name, Particle[] Items, bool IsChoice, char? Occurs)
{
    public bool Repeats => Occurs is '*' or '+';

    public bool MayBeEmpty { get; } =
        Occurs is '?' or '*'
        || (Name is null && (IsChoice ? Items.Any(item => item.MayBeEmpty) : Items.All(item => item.MayBeEmpty)));

    public override string ToString() =>
        (Name ?? $"({string.Join(IsChoice ? '|' : ',', Items.AsEnumerable())})") + Occurs;
}
