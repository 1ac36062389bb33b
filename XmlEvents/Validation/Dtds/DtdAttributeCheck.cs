using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation.Dtds;

/// <summary>
/// Checks attributes against their declarations, and keeps a document's ids and the references that still lack one.
/// </summary>
internal sealed class DtdAttributeCheck(RowCursor cursor, Dtd dtd, bool isStandalone, ProblemReporter problems)
{
    private readonly DeclaredAttributes _declared = new();
    private readonly HashSet<string> _ids = [];

    // Each with the start tag of its first use.
    private readonly Dictionary<string, Place> _unresolved = [];

    private TagAttributes Attributes => cursor.Attributes;

    /// <summary>Checks the attributes of the element that has just started.</summary>
    public void Check(DtdElement type)
    {
        _declared.Begin(type);
        for (int index = 0; index < Attributes.Written; index++)
        {
            _declared.Add(Attributes.NameAt(index).Name);
            if (_declared.At(index) is { } declaration)
            {
                CheckWritten(declaration, index);
            }
            else
            {
                Report(
                    $"The attribute {SafeText.Quote(Attributes.NameAt(index).Name)} is not declared "
                        + $"for {SafeText.Quote(type.Name)}."
                );
            }
        }

        for (int i = 0; i < type.Required.Count; i++)
        {
            if (!_declared.IsWritten(type.Required[i]))
            {
                Report($"The required attribute {SafeText.Quote(type.Attributes[type.Required[i]].Name)} is missing.");
            }
        }

        for (int i = 0; i < type.Defaulted.Count; i++)
        {
            if (!_declared.IsWritten(type.Defaulted[i]))
            {
                CheckDefault(type.Attributes[type.Defaulted[i]]);
            }
        }
    }

    /// <summary>Reports, at the document's end, the references that no id has matched.</summary>
    public void CheckReferences()
    {
        foreach ((string id, Place place) in _unresolved.OrderBy(each => (each.Value.Line, each.Value.Column)))
        {
            string message = $"The reference {SafeText.Quote(id)} matches no ID.";
            problems.Report(new(XmlErrorCode.InvalidKey, message, cursor.Context.SourceName, place.Line, place.Column));
        }
    }

    private void CheckWritten(AttributeDeclaration declaration, int index)
    {
        if (declaration is { Type: AttributeType.CData, IsFixed: false })
        {
            return;
        }

        string value = Attributes.ValueAt(index);
        string? cause =
            declaration.IsFixed && value != declaration.Default
                ? $"is not its fixed value, {SafeText.Quote(declaration.Default!)}"
                : declaration.CheckForm(value);
        if (cause is not null)
        {
            ReportValue(declaration, value, cause);
            return;
        }

        if (
            isStandalone
            && declaration.Origin.IsExternal
            && cursor.Block.OriginAt(Attributes.RowOf(index)) is { LostSpaces: true }
        )
        {
            ReportValue(declaration, value, "loses spaces by a declaration outside this standalone document");
        }

        CheckMeaning(declaration, value);
    }

    private void CheckDefault(AttributeDeclaration declaration)
    {
        if (isStandalone && declaration.Origin.IsExternal)
        {
            ReportValue(declaration, declaration.Default!, "is a default from outside this standalone document");
        }

        // A default of the wrong form is the DTD's fault, and has been reported there.
        if (
            declaration.Type is not (AttributeType.CData or AttributeType.Id)
            && declaration.CheckForm(declaration.Default!) is null
        )
        {
            CheckMeaning(declaration, declaration.Default!);
        }
    }

    /// <summary>Checks what the names in a value stand for.</summary>
    private void CheckMeaning(AttributeDeclaration declaration, string value)
    {
        if (declaration.Type is < AttributeType.Id or > AttributeType.Entities)
        {
            return;
        }

        if (cursor.Context.Options.NamespaceConformant && value.Contains(':', StringComparison.Ordinal))
        {
            ReportValue(
                declaration,
                value,
                $"holds a colon, which XML Namespaces forbids in the type {declaration.WrittenType}"
            );
        }

        foreach (string name in value.Split(' '))
        {
            if (declaration.Type == AttributeType.Id)
            {
                AddId(name);
            }
            else if (declaration.Type is AttributeType.IdRef or AttributeType.IdRefs)
            {
                AddReference(name);
            }
            else if (!dtd.IsUnparsedEntity(name))
            {
                ReportValue(declaration, name, "is not the name of an unparsed entity");
            }
        }
    }

    private void AddId(string id)
    {
        _unresolved.Remove(id);
        if (!_ids.Add(id))
        {
            problems.Report(XmlErrorCode.InvalidKey, $"The value {SafeText.Quote(id)} is already used as an ID.");
        }
    }

    private void AddReference(string id)
    {
        if (!_ids.Contains(id))
        {
            _unresolved.TryAdd(id, cursor.Place);
        }
    }

    private void ReportValue(AttributeDeclaration declaration, string value, string cause) =>
        Report($"The value {SafeText.Quote(value)} of the attribute {SafeText.Quote(declaration.Name)} {cause}.");

    private void Report(string message) => problems.Report(XmlErrorCode.InvalidAttribute, message);
}
