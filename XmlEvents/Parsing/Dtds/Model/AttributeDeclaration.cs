using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Dtds.Model;

internal enum AttributeType
{
    CData,
    Id,
    IdRef,
    IdRefs,
    Entity,
    Entities,
    NmToken,
    NmTokens,
    Notation,
    Enumeration,
}

/// <summary>One attribute of an attribute list.</summary>
internal sealed class AttributeDeclaration(string name, AttributeType type, Origin origin)
{
    private const int MostValuesListed = 12;

    // Searching a short list is quicker than hashing.
    private const int LongestSearchedList = 8;

    private HashSet<string>? _valueSet;

    public string Name => name;

    public AttributeType Type => type;

    public Origin Origin => origin;

    /// <summary>The values of an enumeration, or the names of a notation type.</summary>
    public string[] Values { get; init; } = [];

    /// <summary>The default or fixed value, normalised.</summary>
    public string? Default { get; init; }

    public bool IsRequired { get; init; }

    public bool IsFixed { get; init; }

    public bool DeclaresNamespace => name == "xmlns" || name.StartsWith("xmlns:", StringComparison.Ordinal);

    /// <summary>
    /// Its name on an element that gets it by default. The namespace is null if that depends on the element.
    /// </summary>
    public NodeName NameAsDefault => field ??= SplitName();

    /// <summary>The type as a DTD writes it.</summary>
    public string WrittenType =>
        type switch
        {
            AttributeType.Enumeration => $"({string.Join('|', Values)})",
            AttributeType.Notation => $"NOTATION ({string.Join('|', Values)})",
            _ => type.ToString().ToUpperInvariant(),
        };

    /// <summary>
    /// The end of a sentence that says why a normalised value does not fit the type; null if it does.
    /// </summary>
    public string? CheckForm(string value) =>
        type switch
        {
            AttributeType.CData => null,
            AttributeType.Enumeration or AttributeType.Notation => IsListed(value)
                ? null
                : $"is not one of {ListValues()}",
            AttributeType.NmToken => NameRules.IsToken(value) ? null : "is not a name token (NMTOKEN)",
            AttributeType.NmTokens => IsList(value, NameRules.IsToken)
                ? null
                : "is not a list of name tokens (NMTOKENS)",
            AttributeType.IdRefs or AttributeType.Entities => IsList(value, NameRules.IsName)
                ? null
                : $"is not a list of names ({WrittenType})",
            _ => NameRules.IsName(value) ? null : $"is not a name ({WrittenType})",
        };

    private static bool IsList(string value, Func<ReadOnlySpan<char>, bool> isItem)
    {
        foreach (Range item in value.AsSpan().Split(' '))
        {
            if (!isItem(value.AsSpan(item)))
            {
                return false;
            }
        }

        return true;
    }

    private NodeName SplitName()
    {
        int colon = NameRules.IsQualified(name) ? name.IndexOf(':', StringComparison.Ordinal) : -1;
        string prefix = colon < 0 ? "" : name[..colon];
        string? uri = prefix switch
        {
            _ when DeclaresNamespace => NodeName.XmlnsNamespace,
            "" => "",
            "xml" => NodeName.XmlNamespace,
            _ => null,
        };
        return new(prefix, name[(colon + 1)..], uri, isDefault: true);
    }

    private bool IsListed(string value) =>
        Values.Length <= LongestSearchedList
            ? Values.AsSpan().Contains(value)
            : (_valueSet ??= [.. Values]).Contains(value);

    private string ListValues() =>
        string.Join(", ", Values.Take(MostValuesListed).Select(value => SafeText.Quote(value)))
        + (Values.Length > MostValuesListed ? ", …" : "");
}
