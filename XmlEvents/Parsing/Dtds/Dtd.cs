using System.Collections.Concurrent;
using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds;

/// <summary>
/// A document's DTD: its own declarations, over sets that it may share with other documents. It never changes, and any
/// thread may use it.
/// </summary>
/// <param name="sets">In the order of reading, so that the first declaration of a name counts.</param>
/// <param name="supplied">Finds an entity that no set declares.</param>
internal sealed class Dtd(DeclarationSet[] sets, SuppliedEntities? supplied)
{
    // The elements that several sets have declarations for.
    private readonly ConcurrentDictionary<string, DtdElement> _merged = new(concurrencyLevel: 1, capacity: 0);

    /// <summary>The document's own DOCTYPE, or null if it has none.</summary>
    public string? Written { get; init; }

    /// <summary>The name that the root must have, unless the DTD is not the document's own choice.</summary>
    public string? RootName { get; init; }

    /// <summary>Whether the options named it, so that the document can claim nothing about it.</summary>
    public bool IsNamedByCaller { get; init; }

    /// <summary>
    /// Whether it has parts that a parser need not read. An undeclared entity is then invalid, and not malformed.
    /// </summary>
    public bool HasOptionalParts { get; init; }

    /// <summary>Whether a file of it could not be had, and was done without.</summary>
    public bool LacksParts { get; init; }

    /// <summary>Whether there is anything but the rule store behind it.</summary>
    public bool IsReal => Written is not null || IsNamedByCaller;

    public IReadOnlyList<DeclarationSet> Sets => sets;

    public bool DeclaresContent => sets.Any(set => set.DeclaresContent);

    /// <inheritdoc cref="DeclarationSet.ChangesAttributes"/>
    public bool ChangesAttributes { get; } = sets.Any(set => set.ChangesAttributes);

    /// <inheritdoc cref="DeclarationSet.ChangesNamespaces"/>
    public bool ChangesNamespaces { get; } = sets.Any(set => set.ChangesNamespaces);

    public bool HasEntities { get; } = supplied is not null || sets.Any(set => set.Entities.Count > 0);

    /// <summary>Whether a reference may have to wait for a resource or a callback.</summary>
    public bool MayLoadContent { get; } = supplied is { AsksCaller: true } || sets.Any(set => set.HasExternalEntities);

    /// <summary>Whether a reference may bring elements, which the framer cannot see.</summary>
    public bool EntitiesHoldMarkup => supplied is { MayHoldMarkup: true } || sets.Any(set => set.EntitiesHoldMarkup);

    /// <inheritdoc cref="DeclarationSet.NamespaceFault"/>
    public DtdFault? NamespaceFault =>
        sets.Select(set => set.NamespaceFault).FirstOrDefault(fault => fault is not null);

    public EntityDeclaration? FindEntity(string name)
    {
        foreach (DeclarationSet set in sets)
        {
            if (set.Entities.TryGetValue(name, out EntityDeclaration? entity))
            {
                return entity;
            }
        }

        return supplied?.Find(name);
    }

    public bool IsUnparsedEntity(string name) => FindEntity(name)?.Notation is not null;

    public DtdElement? FindElement(string name)
    {
        DtdElement? found = null;
        foreach (DeclarationSet set in sets)
        {
            if (set.Elements.TryGetValue(name, out DtdElement? type))
            {
                if (found is not null)
                {
                    return _merged.GetOrAdd(name, Merge);
                }

                found = type;
            }
        }

        return found;
    }

    /// <summary>The value that an attribute has where a tag leaves it out, or null.</summary>
    public string? DefaultOf(string element, string attribute) =>
        FindElement(element) is { } type && type.IndexOf(attribute) is >= 0 and var index
            ? type.Attributes[index].Default
            : null;

    /// <summary>The validity rules that its declarations break. A large shared set costs nothing here.</summary>
    public IEnumerable<DtdFault> FindFaults()
    {
        DeclarationSet? largest = sets.MaxBy(set => set.Elements.Count + set.Notations.Count);
        DeclarationSet[] others = Array.FindAll(sets, set => set != largest);
        IEnumerable<DtdFault> ofMerged = others
            .SelectMany(set => set.Elements.Keys)
            .Distinct()
            .SelectMany(name => FindElement(name)!.Faults);
        IEnumerable<DtdFault> repeated = others
            .SelectMany(set => set.Notations.Keys)
            .SelectMany(name => NotationsNamed(name).Skip(1))
            .Select(DeclarationSet.DeclaredTwice);
        IEnumerable<DtdFault> missing = sets.SelectMany(set => set.NotationsWanted)
            .Where(use => !NotationsNamed(use.Name).Any())
            .Select(use => new DtdFault($"The notation {SafeText.Quote(use.Name)} is not declared.", use.Origin));
        return sets.SelectMany(set => set.Faults).Concat(ofMerged).Concat(repeated).Concat(missing).Distinct();
    }

    private IEnumerable<NotationDeclaration> NotationsNamed(string name) =>
        sets.Select(set => set.Notations.GetValueOrDefault(name)).OfType<NotationDeclaration>();

    private DtdElement Merge(string name)
    {
        var merged = new DtdElement(name);
        foreach (DeclarationSet set in sets)
        {
            if (set.Elements.TryGetValue(name, out DtdElement? type))
            {
                merged.Add(type);
            }
        }

        return merged;
    }
}
