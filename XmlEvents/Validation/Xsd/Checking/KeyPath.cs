using System.Xml.Schema;
using XmlEvents.Parsing.Rows;
using XmlEvents.Validation.Xsd.Loading;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>The XPath of a selector or a field (Part 1, 3.11.6). System.Xml has checked its syntax.</summary>
internal sealed class KeyPath
{
    private readonly Branch[] _branches;

    public KeyPath(XmlSchemaXPath source)
    {
        Text = source.XPath!;
        var namespaces = new SchemaNamespaces(source);
        string compact = string.Concat(Text.Where(c => c is not (' ' or '\t' or '\r' or '\n')));
        _branches = [.. compact.Split('|').Select(branch => Parse(branch, namespaces))];
        Reach = _branches.Max(branch => branch.AtAnyDepth ? int.MaxValue : branch.Steps.Length);
    }

    public string Text { get; }

    /// <summary>How far below its context it can select.</summary>
    public int Reach { get; }

    /// <summary>Whether it selects an element.</summary>
    /// <param name="below">The names that lead from the context down to the element. None for the context.</param>
    public bool Selects(ReadOnlySpan<NodeName> below)
    {
        foreach (Branch branch in _branches)
        {
            if (branch.Attribute is null && branch.LeadsTo(below))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether it selects an attribute of the element that some names lead to.</summary>
    public bool Selects(ReadOnlySpan<NodeName> below, string localName, string namespaceUri)
    {
        foreach (Branch branch in _branches)
        {
            if (branch.Attribute?.Fits(localName, namespaceUri) == true && branch.LeadsTo(below))
            {
                return true;
            }
        }

        return false;
    }

    private static Branch Parse(string branch, SchemaNamespaces namespaces)
    {
        string[] steps = branch
            .Replace("child::", "", StringComparison.Ordinal)
            .Replace("attribute::", "@", StringComparison.Ordinal)
            .Split('/');
        NameTest TestOf(string step) =>
            step.Split(':') switch
            {
                ["*"] => new(null, null),
                [var prefix, var name] => new(name == "*" ? null : name, namespaces.LookupNamespace(prefix) ?? ""),
                _ => new(step, ""),
            };

        return new(
            AtAnyDepth: steps.Contains(""),
            [.. steps.Where(step => step is not ("" or "." or ['@', ..])).Select(TestOf)],
            steps[^1] is ['@', .. var attribute] ? TestOf(attribute) : null
        );
    }

    /// <summary>A part that is null fits anything.</summary>
    private sealed record NameTest(string? LocalName, string? NamespaceUri)
    {
        public bool Fits(string localName, string namespaceUri) =>
            (LocalName is null || LocalName == localName) && (NamespaceUri is null || NamespaceUri == namespaceUri);
    }

    private sealed record Branch(bool AtAnyDepth, NameTest[] Steps, NameTest? Attribute)
    {
        public bool LeadsTo(ReadOnlySpan<NodeName> below)
        {
            bool fits = AtAnyDepth ? below.Length >= Steps.Length : below.Length == Steps.Length;
            for (int back = 1; fits && back <= Steps.Length; back++)
            {
                fits = Steps[^back].Fits(below[^back].LocalName, below[^back].NamespaceUri!);
            }

            return fits;
        }
    }
}
