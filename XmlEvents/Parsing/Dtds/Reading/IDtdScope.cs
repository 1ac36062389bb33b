using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds.Reading;

/// <summary>What a DTD's parser reads with, and where its declarations go.</summary>
internal interface IDtdScope
{
    /// <summary>Receives the next declaration.</summary>
    DeclarationSet Current { get; }

    /// <summary>The first declaration so far of a general or a parameter entity.</summary>
    EntityDeclaration? FindEntity(string name, bool isParameter);

    /// <summary>A general entity that the caller's rule store offers.</summary>
    EntityDeclaration? FindSupplied(string name);

    /// <summary>Loads an external parameter entity; null to go without.</summary>
    Resource? Load(EntityDeclaration entity);

    /// <summary>
    /// Takes in an external parameter entity that the internal subset refers to; false to have it read in place.
    /// </summary>
    bool TryInclude(EntityDeclaration entity);

    /// <summary>Accounts for characters that entities bring.</summary>
    /// <exception cref="Fault">They are too many.</exception>
    void Spend(long characters);
}
