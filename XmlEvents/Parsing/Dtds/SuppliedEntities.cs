using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds;

/// <summary>
/// The entities that a rule store offers one document: those that it held at the DOCTYPE, and its function's.
/// </summary>
internal sealed class SuppliedEntities(RuleStore store)
{
    // A document can refer to any number of names that nobody knows.
    private const int MostRemembered = 100_000;

    private readonly IReadOnlyDictionary<string, EntityRule> _held = store.Entities;
    private readonly Dictionary<string, EntityDeclaration?> _found = [];

    public bool AsksCaller => store.Lookup is not null;

    public bool MayHoldMarkup =>
        AsksCaller || _held.Values.Any(entity => entity.Value?.Contains('<', StringComparison.Ordinal) == true);

    public EntityDeclaration? Find(string name)
    {
        lock (_found)
        {
            if (!_found.TryGetValue(name, out EntityDeclaration? entity))
            {
                string? markup = _held.GetValueOrDefault(name)?.Value ?? store.Lookup?.Invoke(name);
                entity = markup is null ? null : new(name, null) { Value = markup };
                if (_found.Count < MostRemembered)
                {
                    _found[name] = entity;
                }
            }

            return entity;
        }
    }
}
