using XmlEvents.Parsing.Rows;

namespace XmlEvents;

/// <summary>
/// Declarations that outlive a document. A scan adds what its DTD declares and the ids that it meets, and can use the
/// internal general entities held here unless its DTD declares the same name. The first of a name stays. Scans on
/// several threads may share a store.
/// </summary>
public sealed class RuleStore
{
    private readonly Lock _lock = new();
    private readonly OrderedDictionary<string, EntityRule> _entities = [];
    private readonly OrderedDictionary<string, EntityRule> _parameterEntities = [];
    private readonly OrderedDictionary<string, NotationRule> _notations = [];
    private readonly OrderedDictionary<string, ElementRule> _elements = [];
    private readonly OrderedDictionary<string, IdRule> _ids = [];

    /// <summary>
    /// Asked for a general entity that neither the DTD nor the store has, once for each document. It gets the name, and
    /// returns the entity's content as markup, or null if it knows none.
    /// </summary>
    public Func<string, string?>? Lookup { get; init; }

    /// <summary>The general entities, by name, as they are now.</summary>
    public IReadOnlyDictionary<string, EntityRule> Entities => Snapshot(_entities);

    /// <summary>The parameter entities, by name, as they are now.</summary>
    public IReadOnlyDictionary<string, EntityRule> ParameterEntities => Snapshot(_parameterEntities);

    /// <summary>The notations, by name, as they are now.</summary>
    public IReadOnlyDictionary<string, NotationRule> Notations => Snapshot(_notations);

    /// <summary>The element declarations with their attributes, by name, as they are now.</summary>
    public IReadOnlyDictionary<string, ElementRule> Elements => Snapshot(_elements);

    /// <summary>The ids, by value, as they are now. They take memory in step with their number.</summary>
    public IReadOnlyDictionary<string, IdRule> Ids => Snapshot(_ids);

    /// <summary>Adds an internal entity, unless there is one of its name.</summary>
    /// <param name="name">Its name, without '&amp;' and ';'.</param>
    /// <param name="markup">
    /// What a reference stands for. It is parsed, so a literal '&amp;' or '&lt;' must be escaped.
    /// </param>
    /// <returns>This store.</returns>
    public RuleStore Define(string name, string markup)
    {
        if (NodeName.Parse(name, null).Prefix.Length > 0)
        {
            throw new ArgumentException("An entity's name cannot hold a colon.", nameof(name));
        }

        Add(new(name, XmlText.Check(markup)), isParameter: false);
        return this;
    }

    internal bool HasEntity(string name)
    {
        lock (_lock)
        {
            return _entities.ContainsKey(name);
        }
    }

    internal void Add(EntityRule entity, bool isParameter) =>
        Add(isParameter ? _parameterEntities : _entities, entity.Name, entity);

    internal void Add(NotationRule notation) => Add(_notations, notation.Name, notation);

    internal void Add(ElementRule element) => Add(_elements, element.Name, element);

    internal void Add(IdRule id) => Add(_ids, id.Value, id);

    private void Add<T>(OrderedDictionary<string, T> rules, string name, T rule)
    {
        lock (_lock)
        {
            rules.TryAdd(name, rule);
        }
    }

    private OrderedDictionary<string, T> Snapshot<T>(OrderedDictionary<string, T> rules)
    {
        lock (_lock)
        {
            return new(rules);
        }
    }
}
