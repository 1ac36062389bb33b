using System.Xml;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>Puts into words the names that a schema wants.</summary>
internal static class ExpectedNames
{
    private const int MostListed = 12;

    /// <summary>A sentence that lists what could have come next.</summary>
    /// <param name="model">The schemas.</param>
    /// <param name="leaves">The elements and wildcards.</param>
    /// <param name="ending">The parent, if its end could have come too.</param>
    /// <param name="plainNamespace">The namespace that goes without saying.</param>
    public static string Sentence(
        SchemaModel model,
        IEnumerable<SchemaParticle> leaves,
        NodeName? ending,
        string plainNamespace
    )
    {
        IEnumerable<string> Describe(SchemaParticle leaf) =>
            leaf.Wildcard is { } wildcard
                ? [Of(wildcard)]
                : model.ElementOf(leaf.Element!).Substitutes.Select(element => Of(element.Name, plainNamespace));

        List<string> choices = Shortened(leaves.SelectMany(Describe).Distinct());
        if (ending is not null)
        {
            choices.Add($"the end of {SafeText.Quote(ending.Name)}");
        }

        return Sentence(choices);
    }

    /// <summary>A sentence that lists elements.</summary>
    public static string Sentence(SchemaElement[] elements, string plainNamespace) =>
        Sentence(Shortened(elements.Select(element => Of(element.Name, plainNamespace))));

    /// <summary>A declared name, with its namespace unless that goes without saying.</summary>
    public static string Of(XmlQualifiedName name, string plainNamespace) =>
        SafeText.Quote(name.Name) + (name.Namespace == plainNamespace ? "" : $" in {Namespace(name.Namespace)}");

    /// <summary>A written name, with the namespace that it has no prefix to show.</summary>
    public static string Of(NodeName name, string plainNamespace) =>
        Of(new XmlQualifiedName(name.Name, name.NamespaceUri), name.Prefix == "" ? plainNamespace : name.NamespaceUri!);

    private static string Sentence(List<string> choices) =>
        choices.Count == 0 ? "Nothing can satisfy the schema here." : $"Expected: {Either(choices)}.";

    private static string Of(Wildcard wildcard)
    {
        string listed = Either(Shortened(wildcard.Namespaces.Where(uri => uri != "").Select(Namespace)));
        return (wildcard.IsNegated, wildcard.Namespaces.Contains(""), listed) switch
        {
            (true, false, _) => "any element",
            (true, true, "") => "any element that has a namespace",
            (true, true, _) => $"any element that has a namespace other than {listed}",
            (false, true, "") => "any element in no namespace",
            (false, true, _) => $"any element in no namespace or {listed}",
            (false, false, "") => "an element of a wildcard that allows none",
            (false, false, _) => $"any element in {listed}",
        };
    }

    private static string Namespace(string uri) =>
        uri.Length == 0 ? "no namespace" : $"the namespace {SafeText.Quote(uri, 200)}";

    private static List<string> Shortened(IEnumerable<string> items) =>
        [.. items.Take(MostListed + 1).Select((item, index) => index < MostListed ? item : "…")];

    private static string Either(List<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items[..^1])} or {items[^1]}";
}
