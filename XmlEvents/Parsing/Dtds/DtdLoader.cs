using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Dtds.Reading;

namespace XmlEvents.Parsing.Dtds;

/// <summary>Puts one document's DTD together, from its DOCTYPE, the options and what has been read before.</summary>
/// <param name="context">The document's scan.</param>
/// <param name="files">Loads its files.</param>
/// <param name="batch">What other documents have read.</param>
internal sealed class DtdLoader(ScanContext context, DtdFiles files, DtdBatch batch) : IDtdScope
{
    // Every look-up goes through all the sets, so further files are read in place.
    private const int MostSets = 16;

    private readonly DeclarationStack _sets = new();
    private readonly HashSet<Resource> _included = new(ReferenceEqualityComparer.Instance);
    private readonly SuppliedEntities? _supplied = context.Options.Rules is { } rules ? new(rules) : null;
    private long _spent;

    public DeclarationSet Current => _sets.Current;

    /// <param name="doctype">The DOCTYPE, or null if the document has none.</param>
    /// <param name="place">Where it starts.</param>
    /// <param name="isValidating">Whether the document is validated against its DTD.</param>
    /// <param name="isOverridden">Whether the caller's DTD wins over what the document declares.</param>
    /// <exception cref="Fault">It is malformed or past a limit, or a file cannot be had.</exception>
    public Dtd Read(string? doctype, Place place, bool isValidating, bool isOverridden)
    {
        ScannerOptions options = context.Options;
        DtdParser? parser = doctype is null
            ? null
            : new(new(doctype, context.SourceName, place, null), this) { KeepsOnlyEntities = isOverridden };
        (string? root, ExternalIdentifier? subset) = parser?.ReadDoctype() ?? default;
        bool isNamedByCaller =
            options.DoctypeDtd is not null
            && (isOverridden || (subset is null && (doctype is not null || isValidating)));
        if (isNamedByCaller)
        {
            Include(files.LoadCallersDtd());
        }
        else if (subset is not null)
        {
            Include(files.LoadSubset(subset));
        }

        return new(_sets.ToArray(), _supplied)
        {
            Written = doctype,
            LacksParts = files.WentWithout,
            RootName = isNamedByCaller ? null : root,
            IsNamedByCaller = isNamedByCaller,
            HasOptionalParts = subset is not null || parser is { HasMetReference: true },
        };
    }

    public EntityDeclaration? FindEntity(string name, bool isParameter) => _sets.Find(name, isParameter);

    public EntityDeclaration? FindSupplied(string name) => _supplied?.Find(name);

    public Resource? Load(EntityDeclaration entity) => files.Load(entity);

    public bool TryInclude(EntityDeclaration entity)
    {
        if (_sets.Count >= MostSets)
        {
            return false;
        }

        // A file that comes again is expansion, and is accounted for where it is read in place.
        Resource? file = files.Load(entity);
        if (file is not null && !_included.Add(file))
        {
            return false;
        }

        Include(file);
        return true;
    }

    public void Spend(long characters)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        _spent += characters;
        if (_spent > context.Options.Limits.EntityAllowance)
        {
            throw context.Options.Limits.TooMuchExpansion();
        }
    }

    private void Include(Resource? file)
    {
        if (file is null)
        {
            return;
        }

        SharedModule? module = batch
            .Cache.ReadingsOf(file, files.DocumentTrust)
            .FirstOrDefault(reading => reading.Fits(_sets) && IsCurrent(reading));
        DeclarationSet? declarations = module?.Declarations;
        if (declarations is null)
        {
            var scope = new ModuleScope(_sets, this);
            new DtdParser(new(file), scope).ReadDeclarations();
            declarations = scope.Current;
            module = scope.Share(file, files.DocumentTrust);
        }

        _sets.Add(declarations);
        if (module is not null)
        {
            batch.Cache.Keep(module);
            batch.Confirm(module);
        }
    }

    /// <summary>
    /// Whether a reading's modules are still what they were. They are asked for in the order of reading.
    /// </summary>
    private bool IsCurrent(SharedModule module) =>
        (files.AreAnswersShared && batch.IsConfirmed(module))
        || module.Loads.TrueForAll(load => files.Load(load.Entity) == load.Loaded);
}
