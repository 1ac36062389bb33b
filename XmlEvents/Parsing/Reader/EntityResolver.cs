using System.Text;
using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Finds what a reference in a document stands for, refuses what may not stand there, and pays for the rest.
/// </summary>
internal sealed class EntityResolver
{
    private const int LongestKeptText = 4096;
    private const int MostKept = 100_000;

    private readonly Scanner _scanner;
    private readonly AttributeExpander _inAttribute;
    private readonly Dictionary<EntityDeclaration, string?> _plainTexts = [];
    private readonly HashSet<Resource> _loaded = new(ReferenceEqualityComparer.Instance);
    private long _inValue;

    public EntityResolver(Scanner scanner)
    {
        _scanner = scanner;
        _inAttribute = new(ResolveInAttribute);
    }

    /// <summary>Whether external entities are loaded. If not, each is refused.</summary>
    public bool Loads { get; init; } = true;

    /// <summary>The undeclared entities of the latest value, where those are only invalid.</summary>
    public List<string> Undeclared { get; } = [];

    /// <summary>Whether a reference to an undeclared entity is a validity problem, and the scan goes on.</summary>
    public bool ForgivesUndeclared =>
        _scanner.ServesDtdValidation && Dtd.HasOptionalParts && !_scanner.Dtd.IsStandalone;

    private Dtd Dtd => _scanner.Dtd.Dtd!;

    private EntityBudget Budget => _scanner.Dtd.Budget;

    /// <summary>The entity of a reference, paid for if it is internal; null if it is not declared.</summary>
    /// <exception cref="Fault">It may not be referred to, or costs too much.</exception>
    public EntityDeclaration? Resolve(string name)
    {
        if (Dtd.FindEntity(name) is not { } entity)
        {
            return null;
        }

        if (entity.Notation is not null)
        {
            throw new Fault(
                XmlErrorCode.Malformed,
                $"The entity &{name}; is unparsed, so only an attribute of the type ENTITY can name it."
            );
        }

        if (entity.Origin is { IsExternal: true } && _scanner.Dtd.IsStandalone)
        {
            throw new Fault(
                XmlErrorCode.Malformed,
                $"The document says that it is standalone, and the entity &{name}; is declared outside it."
            );
        }

        Budget.Spend(name.Length + (entity.Value?.Length ?? 0));
        return entity;
    }

    /// <summary>The markup to put in the place of a reference in an attribute's value.</summary>
    public string InAttribute(string name)
    {
        _inValue = 0;
        return SplicedPiece.Escape(_inAttribute.Expand($"&{name};"));
    }

    /// <summary>
    /// The markup to put in the place of a reference in content; null if the entity is more than characters, and must
    /// be read by itself.
    /// </summary>
    public string? PlainText(EntityDeclaration entity)
    {
        if (!_plainTexts.TryGetValue(entity, out string? text))
        {
            text = entity.Value is { Length: <= LongestKeptText } value ? AsPlainText(value) : null;
            if (_plainTexts.Count < MostKept)
            {
                _plainTexts[entity] = text;
            }
        }

        return text;
    }

    /// <summary>Loads an external entity, which is input the first time and expansion after that.</summary>
    public Resource Load(EntityDeclaration entity)
    {
        (string? systemId, string? publicId) = entity.Identifier!;
        Fetcher fetcher = _scanner.Job.Fetcher;
        Resource resource = (
            Loads ? fetcher.Load(FetchKind.Entity, systemId!, publicId, entity.NamedBy ?? fetcher.Document) : null
        ) ?? throw DtdFiles.NotFetched(FetchKind.Entity, systemId!);
        if (_loaded.Add(resource))
        {
            Budget.Earn(resource.Text.Length);
        }
        else
        {
            Budget.Spend(resource.Text.Length);
        }

        return resource;
    }

    private static string? AsPlainText(ReadOnlySpan<char> value)
    {
        if (value.Contains('<') || value.Contains("]]>", StringComparison.Ordinal))
        {
            return null;
        }

        var text = new StringBuilder();
        int at;
        while ((at = value.IndexOf('&')) >= 0)
        {
            // Whitespace that is written as a reference is text to a content model, which has to be told.
            ReadOnlySpan<char> reference = NameRules.ReferenceIn(value[at..]);
            string? character = reference is ['#', ..]
                ? NameRules.CharacterOf(reference)
                : NameRules.Predefined(reference)?.ToString();
            if (character is null || XmlBytes.IsWhitespace(character[0]))
            {
                return null;
            }

            text.Append(value[..at]).Append(character);
            value = value[(at + reference.Length + "&;".Length)..];
        }

        return SplicedPiece.Escape(text.Append(value).ToString());
    }

    private EntityDeclaration? ResolveInAttribute(string name)
    {
        EntityDeclaration? entity = Resolve(name);
        if (entity is null)
        {
            Undeclared.Add(ForgivesUndeclared ? name : throw NotDeclared(name));
        }

        _inValue += entity?.Value?.Length ?? 0;
        return _inValue <= _scanner.Options.Limits.MaxValueSize ? entity : throw TagTooLarge();
    }

    // Before any entity has been expanded, the reference is the value's own, where a repair can reach it.
    private Fault NotDeclared(string name) =>
        new(
            XmlErrorCode.Malformed,
            ReaderMessages.Undeclared(name, _scanner.Options.IgnoreDtd)
                + (_inValue == 0 ? _scanner.Advice.ForUndeclared() : "")
        );

    public Fault TagTooLarge() => _scanner.Options.Limits.TooLarge("A value with its entities expanded");
}
