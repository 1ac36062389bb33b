using XmlEvents.Parsing.Rows;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>Checks the values of elements and attributes, and keeps the document's ids.</summary>
/// <param name="document">Where the values are.</param>
/// <param name="checksReferences">Whether all the ids that an IDREF may name will be seen.</param>
internal sealed class ValueCheck(ICheckedDocument document, bool checksReferences)
{
    private HashSet<string>? _ids;

    // The first place of each reference whose id has not come yet.
    private Dictionary<string, Place>? _awaited;

    /// <summary>Whether the text of a value can matter.</summary>
    public static bool NeedsText(SimpleType type, ValueConstraint? constraint) =>
        !type.AcceptsAnything || constraint is { IsFixed: true };

    /// <summary>Checks a text, and gives its value if that is wanted and valid.</summary>
    /// <param name="text">As it was written.</param>
    /// <param name="type">What it must fit.</param>
    /// <param name="constraint">Its declaration's, if any.</param>
    /// <param name="attribute">The attribute that has it; null if the element does.</param>
    /// <param name="wantsValue">Whether a key needs the value.</param>
    public SimpleValue? Check(
        ReadOnlySpan<char> text,
        SimpleType type,
        ValueConstraint? constraint,
        NodeName? attribute,
        bool wantsValue
    )
    {
        string? cause;
        if (!wantsValue && !type.MayHoldIds && constraint is not { IsFixed: true })
        {
            cause = type.Check(text, document.Namespaces);
        }
        else if (type.TryRead(text, document.Namespaces, out SimpleValue value, out cause))
        {
            if (constraint is not { IsFixed: true } || IsFixedValue(value, type, constraint))
            {
                Note(value, type, attribute?.Name);
                return value;
            }

            cause = $"is not its fixed value, {SafeText.Quote(constraint.Text)}";
        }

        if (cause is not null)
        {
            Report(text.ToString(), attribute?.Name, cause);
        }

        return null;
    }

    /// <summary>Gives an empty element its default, which may not fit a type that xsi:type chose.</summary>
    public SimpleValue? CheckDefault(ValueConstraint constraint, SimpleType type)
    {
        if (!type.TryRead(constraint.Text, constraint.Namespaces, out SimpleValue value, out string? cause))
        {
            Report(constraint.Text, null, $"{cause}. It is the schema's value for the empty element");
            return null;
        }

        Note(value, type, null);
        return value;
    }

    /// <summary>Takes the ids, references and entity names out of a valid value.</summary>
    public void Note(SimpleValue value, SimpleType type, string? attribute)
    {
        if (!type.MayHoldIds)
        {
            return;
        }

        foreach (string id in value.Ids)
        {
            _awaited?.Remove(id);
            if (!(_ids ??= []).Add(id))
            {
                document.Report(XmlErrorCode.InvalidKey, $"The ID {SafeText.Quote(id)} occurs twice.");
            }
        }

        foreach (string reference in value.IdRefs)
        {
            if (checksReferences && _ids?.Contains(reference) != true)
            {
                (_awaited ??= []).TryAdd(reference, document.Place);
            }
        }

        foreach (string entity in value.Entities)
        {
            if (!document.AllowsEntity(entity))
            {
                Report(entity, attribute, "is not the name of an unparsed entity");
            }
        }
    }

    /// <summary>Reports the references that found no id, and forgets the ids.</summary>
    public void EndRoot()
    {
        Dictionary<string, Place>? loose = _awaited;
        Reset();
        if (loose is null)
        {
            return;
        }

        foreach ((string id, Place place) in loose.OrderBy(each => (each.Value.Line, each.Value.Column)))
        {
            document.Report(XmlErrorCode.InvalidKey, $"The reference {SafeText.Quote(id)} matches no ID.", place);
        }
    }

    public void Reset()
    {
        _ids = null;
        _awaited = null;
    }

    /// <summary>Under xsi:type, the fixed text may have another value than it has in the declared type.</summary>
    private static bool IsFixedValue(SimpleValue value, SimpleType type, ValueConstraint constraint) =>
        value == constraint.Value
        || (type.TryRead(constraint.Text, constraint.Namespaces, out SimpleValue retyped, out _) && value == retyped);

    private void Report(string text, string? attribute, string cause) =>
        document.Report(
            attribute is null ? XmlErrorCode.InvalidValue : XmlErrorCode.InvalidAttribute,
            $"The value {SafeText.Quote(text)} of the {(attribute is null ? "element" : "attribute")} "
                + $"'{attribute ?? document.Name.Name}' {cause}."
        );
}
