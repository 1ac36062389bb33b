using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Records.Rewriting.Replacing;

/// <summary>
/// Decides which attributes and declarations the tags of a replacement have, given the namespaces and the DTD of the
/// place where it lands.
/// </summary>
internal sealed class LandingTags
{
    private readonly RecordNode _record;
    private readonly StartTags _tags;
    private readonly List<AttributeData> _attributes = [];
    private HashSet<string>? _unboundInRecord;

    public LandingTags(RecordNode record)
    {
        _record = record;
        _tags = new(new LandingScope(record).NamespaceOf);
    }

    /// <summary>Opens an element, and gives all that its tag is to have. That is valid until the next call.</summary>
    /// <param name="element">The element, where it stands in the replacement.</param>
    /// <param name="given">The element as the caller gave it, with its original parent.</param>
    /// <param name="before">Its counterpart in the record, if it has one.</param>
    /// <param name="isInOldScope">Whether the namespaces around it are those that were around the counterpart.</param>
    /// <param name="hasOldScope">Whether the same holds of those inside it.</param>
    /// <exception cref="Fault">Its names cannot be written here.</exception>
    public List<AttributeData> Open(
        ElementNode element,
        ElementNode given,
        ElementNode? before,
        bool isInOldScope,
        out bool hasOldScope
    )
    {
        // The DTD's default declarations get a level of their own, so that the tag's own can override them.
        _tags.Prefixes.Open();
        foreach ((string prefix, string uri) in LandingScope.SuppliedTo(element, _record.Dtd))
        {
            _tags.Prefixes.Declare(prefix, uri);
        }

        _attributes.Clear();
        foreach (AttributeData own in element.AttributeData)
        {
            AttributeData attribute = own with { Value = element.WrittenValue(own) };
            if (!GoesWithoutSaying(attribute, element, before))
            {
                _attributes.Add(attribute);
            }
        }

        DeclareForNames(element);
        CheckNames(element);
        hasOldScope = isInOldScope && DeclaresAs(before!, element);
        ElementNode origin = given.Flat?.Node ?? given;
        if (!hasOldScope || !ReferenceEquals(origin.Parent, before!.Parent))
        {
            int count = _attributes.Count;
            DeclareForValues(element, origin);
            hasOldScope &= _attributes.Count == count;
        }

        return _attributes;
    }

    public void Close()
    {
        _tags.Close();
        _tags.Prefixes.Close();
    }

    private static Fault Refusal(string message, Exception? cause = null) =>
        new(XmlErrorCode.CannotRewrite, message, cause);

    private static IEnumerable<NodeName> PrefixedNames(ElementNode element) =>
        element
            .AttributeData.Select(attribute => attribute.Name)
            .Prepend(element.NodeName)
            .Where(name => name is { Prefix: not ("" or "xml"), DeclaredPrefix: null });

    private static IEnumerable<(string, string)> Declarations(IEnumerable<AttributeData> attributes) =>
        from attribute in attributes
        where attribute.Name is { DeclaredPrefix: not null, IsDefault: false }
        select (attribute.Name.Name, attribute.Value);

    private bool GoesWithoutSaying(AttributeData attribute, ElementNode element, ElementNode? before)
    {
        (NodeName name, string value) = attribute;
        if (name.DeclaredPrefix is { } prefix)
        {
            // A declaration that the record had is kept, even if it is redundant.
            return _tags.NamespaceOf(prefix) == value && (name.IsDefault || before?.Attribute(name.Name) != value);
        }

        // A default is left out if the DTD supplies it here, or if the record had the same one, as from a schema.
        return name.IsDefault
            && (
                _record.Dtd?.DefaultOf(element.Name, name.Name) == value
                || (before?.Name == element.Name && before.AttributeData.Contains(attribute))
            );
    }

    private bool DeclaresAs(ElementNode before, ElementNode element) =>
        (before.Name == element.Name || _record.Dtd is not { ChangesNamespaces: true })
        && Declarations(_attributes).SequenceEqual(Declarations(before.AttributeData));

    private void DeclareForNames(ElementNode element)
    {
        try
        {
            foreach ((string prefix, string uri) in _tags.Open(element))
            {
                _attributes.Add(new(NodeName.Declaring(prefix), uri));
            }
        }
        catch (InvalidOperationException e)
        {
            throw Refusal(e.Message, e);
        }
    }

    /// <summary>Declares the prefixes in values that meant something else where the element came from.</summary>
    private void DeclareForValues(ElementNode element, ElementNode origin)
    {
        HashSet<string>? inNames = null;
        foreach (string prefix in ValuePrefixes.Of(element))
        {
            string? uri = origin.LookupNamespace(prefix) ?? element.LookupNamespace(prefix);
            uri ??= prefix.Length == 0 && origin.Line > 0 ? "" : null;
            bool isUnbound = uri is "" && prefix.Length > 0;
            if (
                uri is null
                || isUnbound
                || uri == _tags.NamespaceOf(prefix)
                || _tags.Prefixes.IsDeclaredByInnermost(prefix)
            )
            {
                continue;
            }

            inNames ??= [element.Prefix, "xml", .. PrefixedNames(element).Select(name => name.Prefix)];
            if (!inNames.Contains(prefix))
            {
                _tags.Prefixes.Declare(prefix, uri);
                _attributes.Add(new(NodeName.Declaring(prefix), uri));
            }
        }
    }

    private void CheckNames(ElementNode element)
    {
        HashSet<(string, string)>? attributes = null;
        foreach (NodeName name in PrefixedNames(element))
        {
            string uri = _tags.NamespaceOf(name.Prefix);
            if (uri.Length == 0 && !IsUnboundInRecord(name.Prefix))
            {
                throw Refusal(
                    $"The prefix of {SafeText.Quote(name.Name)} is declared neither in it nor where it lands. "
                        + $"Give the name a namespace, or add the attribute xmlns:{name.Prefix}."
                );
            }

            if (uri.Length > 0 && name != element.NodeName && !(attributes ??= []).Add((uri, name.LocalName)))
            {
                throw Refusal(
                    $"Two attributes of <{element.Name}> would be {SafeText.Quote($"{{{uri}}}{name.LocalName}", 200)}."
                );
            }
        }
    }

    private bool IsUnboundInRecord(string prefix)
    {
        _unboundInRecord ??=
        [
            .. from element in _record.Descendants().Prepend(_record)
            from name in PrefixedNames(element)
            where name.NamespaceUri is ""
            select name.Prefix,
        ];
        return _unboundInRecord.Contains(prefix);
    }
}
