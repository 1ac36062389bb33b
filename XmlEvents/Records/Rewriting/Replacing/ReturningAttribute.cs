using XmlEvents.Parsing.Rows;
using XmlEvents.Query;

namespace XmlEvents.Records.Rewriting.Replacing;

/// <summary>
/// Finds a dropped attribute that comes back: by a DTD's default, or as a declaration that names need.
/// </summary>
internal static class ReturningAttribute
{
    /// <summary>The element of the first such attribute and the end of a sentence about it, or null.</summary>
    /// <param name="record">The record as it was read.</param>
    /// <param name="found">What was dropped.</param>
    /// <param name="edited">What is left of the record.</param>
    public static (ElementNode Element, string Reason)? Find(
        RecordNode record,
        List<PathMatch> found,
        ElementNode edited
    )
    {
        HashSet<(string, string)>? used = null;
        foreach (PathMatch match in found.Where(each => each.IsAttribute))
        {
            ElementNode element = match.Element;
            NodeName name = Array
                .Find(element.AttributeData, each => each.Name.IsAttributeNamed(match.Attribute!))
                .Name;
            if (record.Dtd?.DefaultOf(element.Name, name.Name) is { } value)
            {
                return (
                    element,
                    $"cannot remove the DTD's default: a reader will see {name.Name} "
                        + $"with the value {SafeText.Quote(value)}."
                );
            }

            if (
                name.DeclaredPrefix is { } prefix
                && (record.Parent?.LookupNamespace(prefix) ?? "") != match.Value
                && (used ??= BindingsOfNames(edited)).Contains((prefix, match.Value))
            )
            {
                return (element, "changes no name's namespace, so the declaration stays where names need it.");
            }
        }

        return null;
    }

    private static HashSet<(string, string)> BindingsOfNames(ElementNode top) =>
        [
            .. from element in top.Descendants().Prepend(top)
            from name in element
                .AttributeData.Select(each => each.Name)
                .Where(each => each.Prefix.Length > 0)
                .Append(element.NodeName)
            select (name.Prefix, name.NamespaceUri ?? ""),
        ];
}
