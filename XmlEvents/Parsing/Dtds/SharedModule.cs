using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds;

/// <summary>
/// An external subset, or a file that an internal subset includes, read once with all its modules. It serves any
/// document whose earlier declarations would not have changed the reading.
/// </summary>
/// <param name="Top">The file that was named.</param>
/// <param name="DocumentTrust">What the document that named it was allowed to load.</param>
/// <param name="Declarations">What it declares.</param>
/// <param name="Assumed">Each entity that it used, with the earlier declaration that it found, or null.</param>
/// <param name="Loads">The modules that it loaded, with the entities that named them.</param>
internal sealed record SharedModule(
    Resource Top,
    Trust DocumentTrust,
    DeclarationSet Declarations,
    Dictionary<(string Name, bool IsParameter), EntityDeclaration?> Assumed,
    List<(EntityDeclaration Entity, Resource Loaded)> Loads
)
{
    private readonly KeyValuePair<(string Name, bool IsParameter), EntityDeclaration?>[] _overrides =
    [
        .. Assumed.Where(assumed => assumed.Value is not null),
    ];

    /// <summary>Whether reading it after some declarations would give the same.</summary>
    public bool Fits(DeclarationStack earlier) =>
        _overrides.All(assumed =>
            EntityDeclaration.AreAlike(assumed.Value, earlier.Find(assumed.Key.Name, assumed.Key.IsParameter))
        )
        && earlier.EntityNames.All(name =>
            !Assumed.TryGetValue(name, out EntityDeclaration? found) || found is not null
        );
}
