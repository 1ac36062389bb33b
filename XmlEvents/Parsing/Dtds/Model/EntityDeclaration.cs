using XmlEvents.Input.Fetching;

namespace XmlEvents.Parsing.Dtds.Model;

/// <summary>A system identifier, a public one, or both.</summary>
internal sealed record ExternalIdentifier(string? SystemId, string? PublicId);

internal sealed record NotationDeclaration(string Name, ExternalIdentifier Identifier, Origin Origin);

/// <summary>A general or a parameter entity.</summary>
/// <param name="name">Its name.</param>
/// <param name="origin">Where it is declared; null if the rule store supplies it.</param>
internal sealed class EntityDeclaration(string name, Origin? origin)
{
    public string Name => name;

    public Origin? Origin => origin;

    /// <summary>The replacement text of an internal entity; otherwise null.</summary>
    public string? Value { get; init; }

    public ExternalIdentifier? Identifier { get; init; }

    /// <summary>An unparsed entity's notation.</summary>
    public string? Notation { get; init; }

    /// <summary>The module whose address and rights its identifier has, or null for the document.</summary>
    public Resource? NamedBy => origin?.Text.Module;

    /// <summary>Whether a reference to it may bring elements by itself.</summary>
    public bool MayHoldMarkup => Notation is null && Value?.Contains('<', StringComparison.Ordinal) != false;

    /// <summary>Whether a reference to either would bring the same.</summary>
    public static bool AreAlike(EntityDeclaration? one, EntityDeclaration? other) =>
        one == other
        || (
            one is not null
            && other is not null
            && (one.Value, one.Identifier, one.Notation) == (other.Value, other.Identifier, other.Notation)
            // An identifier in the document is relative to it, and no other document's is known to mean the same.
            && (one.Value is not null || (one.NamedBy is not null && one.NamedBy == other.NamedBy))
        );
}
