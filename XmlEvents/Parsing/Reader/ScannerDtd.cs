using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// One scanner's use of a DTD: which it is, what it does to attributes, and what that may still cost.
/// </summary>
internal sealed class ScannerDtd(ScanCursor cursor)
{
    private readonly ElementTypes _types = new();

    /// <summary>Null until a DOCTYPE has been met or supplied.</summary>
    public Dtd? Dtd { get; set; }

    /// <summary>Whether the XML declaration says that no external declaration changes the document.</summary>
    public bool ClaimsStandalone { get; set; }

    /// <summary>
    /// Whether the document is held to that claim, which says nothing of a DTD that the caller names.
    /// </summary>
    public bool IsStandalone => ClaimsStandalone && Dtd is { IsNamedByCaller: false };

    public EntityBudget Budget { get; set; } = new(cursor.Context.Options.Limits);

    /// <summary>Gives the element that has just started its defaults, and has its values normalised.</summary>
    public void ShapeAttributes()
    {
        if (Dtd is not { ChangesAttributes: true } || _types.Find(Dtd, cursor.Open.Top.Name) is not { } type)
        {
            return;
        }

        AttributeView attributes = cursor.Attributes;
        attributes.Declare(type);
        if (type.Defaulted.Count > 0)
        {
            AddDefaults(type, attributes);
        }
    }

    private void AddDefaults(DtdElement type, AttributeView attributes)
    {
        long characters = 0;
        for (int i = 0; i < type.Defaulted.Count; i++)
        {
            if (!attributes.IsWritten(type.Defaulted[i]))
            {
                AttributeDeclaration attribute = type.Attributes[type.Defaulted[i]];
                attributes.AddDefault(new(NameOfDefault(attribute, attributes), attribute.Default!));
                characters += attribute.Name.Length + attribute.Default!.Length;
            }
        }

        Budget.Spend(EntityBudget.CostOfDefaults(attributes.Defaults.Length, characters));
    }

    private NodeName NameOfDefault(AttributeDeclaration attribute, AttributeView attributes)
    {
        NodeName name = attribute.NameAsDefault;
        if (name.NamespaceUri is not null)
        {
            return name;
        }

        string uri = cursor.Reader.Namespaces.LookupNamespace(name.Prefix)
            ?? throw Malformed(
                $"The DTD adds the attribute {SafeText.Quote(name.Name)}, and its prefix is not declared."
            );
        name = new(name.Prefix, name.LocalName, NamespaceScopes.Reported(uri), isDefault: true);
        for (int index = 0; index < attributes.Written && name.NamespaceUri != ""; index++)
        {
            NodeName written = attributes.NameAt(index);
            if (written.LocalName == name.LocalName && written.NamespaceUri == name.NamespaceUri)
            {
                throw Malformed(
                    $"The DTD adds the attribute {SafeText.Quote(name.Name)}, "
                        + $"which repeats {SafeText.Quote(written.Name)}."
                );
            }
        }

        return name;
    }

    private static Fault Malformed(string message) => new(XmlErrorCode.Malformed, message);
}
