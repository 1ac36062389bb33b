namespace XmlEvents.Parsing.Dtds.Model;

/// <summary>
/// The declarations of one stretch of a DTD, such as the external subset with all its modules. It is added to only
/// while that is read; then any number of documents and threads may share it. The first declaration of a name counts.
/// </summary>
internal sealed class DeclarationSet
{
    private readonly OrderedDictionary<string, EntityDeclaration> _entities = [];
    private readonly OrderedDictionary<string, EntityDeclaration> _parameterEntities = [];
    private readonly OrderedDictionary<string, NotationDeclaration> _notations = [];
    private readonly OrderedDictionary<string, DtdElement> _elements = [];
    private readonly List<DtdFault> _faults = [];
    private readonly List<(string Name, Origin Origin)> _notationUses = [];

    public IReadOnlyDictionary<string, EntityDeclaration> Entities => _entities;

    public IReadOnlyDictionary<string, EntityDeclaration> ParameterEntities => _parameterEntities;

    public IReadOnlyDictionary<string, NotationDeclaration> Notations => _notations;

    public IReadOnlyDictionary<string, DtdElement> Elements => _elements;

    /// <summary>The validity rules that it breaks, whatever else the DTD holds.</summary>
    public IReadOnlyList<DtdFault> Faults =>
        field ??= [.. _faults, .. _elements.Values.SelectMany(type => type.Faults)];

    /// <summary>The notations that it uses and does not declare.</summary>
    public IReadOnlyList<(string Name, Origin Origin)> NotationsWanted =>
        field ??= _notationUses.FindAll(use => !_notations.ContainsKey(use.Name));

    /// <summary>The first name that XML allows and XML Namespaces does not.</summary>
    public DtdFault? NamespaceFault { get; private set; }

    public bool DeclaresContent { get; private set; }

    /// <summary>Whether it gives attributes defaults, or has their values normalised.</summary>
    public bool ChangesAttributes { get; private set; }

    /// <summary>Whether it supplies or normalises declarations of namespaces.</summary>
    public bool ChangesNamespaces { get; private set; }

    public bool HasExternalEntities { get; private set; }

    public bool EntitiesHoldMarkup { get; private set; }

    public void AddEntity(EntityDeclaration entity)
    {
        if (entity.Notation is not null)
        {
            _notationUses.Add((entity.Notation, entity.Origin!.Value));
        }

        if (_entities.TryAdd(entity.Name, entity) && NameRules.Predefined(entity.Name) is null)
        {
            HasExternalEntities |= entity is { Value: null, Notation: null };
            EntitiesHoldMarkup |= entity.MayHoldMarkup;
        }
    }

    public void AddParameterEntity(EntityDeclaration entity) => _parameterEntities.TryAdd(entity.Name, entity);

    public void AddNotation(NotationDeclaration notation)
    {
        if (!_notations.TryAdd(notation.Name, notation))
        {
            _faults.Add(DeclaredTwice(notation));
        }
    }

    public void AddElement(string name, ElementDeclaration content)
    {
        DeclaresContent = true;
        TypeOf(name).Add(content);
    }

    public void AddAttribute(string element, AttributeDeclaration attribute)
    {
        if (attribute.Type == AttributeType.Notation)
        {
            _notationUses.AddRange(attribute.Values.Select(name => (name, attribute.Origin)));
        }

        DtdElement type = TypeOf(element);
        type.Add(attribute);
        ChangesAttributes |= type.HasTokens || type.Defaulted.Count > 0;
        ChangesNamespaces |= type.Namespaces.Count > 0;
    }

    public void AddFault(string message, Origin origin) => _faults.Add(new(message, origin));

    public void AddNamespaceFault(string message, Origin origin) => NamespaceFault ??= new(message, origin);

    public static DtdFault DeclaredTwice(NotationDeclaration notation) =>
        new($"The notation {SafeText.Quote(notation.Name)} is declared twice.", notation.Origin);

    private DtdElement TypeOf(string name)
    {
        if (!_elements.TryGetValue(name, out DtdElement? type))
        {
            type = new(name);
            _elements.Add(name, type);
        }

        return type;
    }
}
