using System.Xml.Schema;
using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Records.Rewriting.Replacing;

/// <summary>
/// Finds what may be prefixes in an element's values. Only a schema could say for sure, and a wrong guess only adds a
/// needless declaration.
/// </summary>
internal static class ValuePrefixes
{
    private const string Type = $"{{{XmlSchema.InstanceNamespace}}}type";

    /// <summary>
    /// The prefix of each name in its attributes, and in its text if it has no elements. The empty one counts only for
    /// xsi:type.
    /// </summary>
    public static List<string> Of(ElementNode element)
    {
        List<string> prefixes = [];
        foreach ((NodeName name, string value) in element.AttributeData)
        {
            AddFrom(name.DeclaredPrefix is null ? value : "", prefixes);
        }

        if (new ChildWalk(element).NextElement() is null)
        {
            AddFrom(element.Text, prefixes);
        }

        if (element.Attribute(Type)?.Contains(':', StringComparison.Ordinal) == false)
        {
            prefixes.Add("");
        }

        return prefixes;
    }

    private static void AddFrom(ReadOnlySpan<char> value, List<string> prefixes)
    {
        int colon;
        while ((colon = value.IndexOf(':')) >= 0)
        {
            int start = colon;
            while (start > 0 && NameRules.Allows(value[start - 1], isFirst: false))
            {
                start--;
            }

            ReadOnlySpan<char> prefix = value[start..colon];
            value = value[(colon + 1)..];
            if (!prefix.IsEmpty && value is [not ':' and var next, ..] && (next == '*' || NameRules.Allows(next, true)))
            {
                prefixes.Add(prefix.ToString());
            }
        }
    }
}
