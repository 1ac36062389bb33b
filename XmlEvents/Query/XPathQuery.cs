using System.Xml.XPath;
using XmlEvents.Tree.Bridges;

namespace XmlEvents.Query;

/// <summary>
/// An expression of XPath 1.0 about a record, run by System.Xml. A name without a prefix matches that local name in any
/// namespace, and a prefix is the one written in the document. Any number of threads may share one.
/// </summary>
internal sealed class XPathQuery
{
    private readonly XPathExpression _compiled;
    private readonly bool _hidesNamespaces;
    private readonly bool _movesFreely;
    private readonly IReadOnlyList<OutsideStep> _outsideSteps;

    /// <exception cref="XPathException">The text is no expression, or one that cannot work on a record.</exception>
    public XPathQuery(string text)
    {
        var tokens = new XPathTokens(text);

        // The engine's messages quote the expression, so it sees the user's own first.
        XPathExpression.Compile(text);
        _hidesNamespaces = !tokens.AsksForNamespaces;
        _compiled = XPathExpression.Compile(tokens.Rewrite(keepsBareNames: _hidesNamespaces));
        _movesFreely = text.Contains("::", StringComparison.Ordinal) || text.Contains("//", StringComparison.Ordinal);
        _outsideSteps = tokens.Outside;
        BareNames = tokens.BareNames;
    }

    public XPathResultType Type => _compiled.ReturnType;

    /// <summary>The names that it writes without a prefix.</summary>
    public IReadOnlySet<string> BareNames { get; }

    public static bool Accepts(string text)
    {
        try
        {
            _ = new XPathQuery(text);
            return true;
        }
        catch (XPathException)
        {
            return false;
        }
    }

    /// <summary>Gives a bool, a double, a string, or a list of <see cref="XPathNode"/> in document order.</summary>
    /// <param name="record">The context node.</param>
    /// <param name="outside">What it asked of the ancestors, of whose content little is known.</param>
    public object Evaluate(ElementNode record, out OutsideLook outside)
    {
        var view = new RecordView(record, _hidesNamespaces);
        object result = new NodeNavigator(view).Evaluate(_compiled);
        if (result is XPathNodeIterator nodes)
        {
            List<XPathNode> found = [];
            while (nodes.MoveNext())
            {
                var node = (Node)nodes.Current!.UnderlyingObject!;
                found.Add(new(node, node is ElementNode { OwnFlat: not null } ? null : nodes.Current.Value));
            }

            result = found;
        }

        outside = new(
            view.HasLookedOutside,
            view.AskedFor is { } asked ? FirstNotKept(asked) : null,
            view.HasAskedForOthers
        );
        return result;
    }

    /// <summary>
    /// A name that it may have sought in vain outside a record: nothing that the record shows has it, and no ancestor
    /// would keep it. The engine tells the name only for a plain step to children, which needs no such guess.
    /// </summary>
    public string? NameOutOfReach(ElementNode record) =>
        _movesFreely
            ? BareNames.Order(StringComparer.Ordinal).FirstOrDefault(name => !IsWithinReach(name, record))
            : null;

    /// <summary>Whether a search outside a record would find something in other records like this one.</summary>
    public bool SearchesOtherRecords(ElementNode record) => _outsideSteps.Any(step => FindsInOthers(step, record));

    private static bool FindsInOthers(OutsideStep step, ElementNode record)
    {
        // There is one root, so its name finds nothing else.
        IEnumerable<ElementNode> way = record.Parents().Prepend(record).SkipLast(1);
        return step.Name is not { } name
            || (step.GoesDeep ? way.Concat(record.Descendants()) : way).Any(element =>
                element.LocalName == name
                || (step.GoesDeep && element.AttributeData.Any(attribute => attribute.Name.LocalName == name))
            );
    }

    private static bool IsWithinReach(string name, ElementNode record)
    {
        var step = new PathStep(PathAxis.Child, name, null, []);
        IEnumerable<ElementNode> way = record.Parents().Prepend(record);
        return record.Parents().Any(parent => parent is AncestorNode ancestor && ancestor.Keeps(step))
            || way.Concat(way.SelectMany(element => element.Descendants()))
                .Any(element => element.LocalName == name || element.Attribute(name) is not null);
    }

    private static string? FirstNotKept(List<(ElementNode Ancestor, string Name)> asked) =>
        asked
            .Where(each =>
                each.Ancestor is AncestorNode ancestor && !ancestor.Keeps(new(PathAxis.Child, each.Name, null, []))
            )
            .Select(each => $"{each.Ancestor.Path}/{each.Name}")
            .FirstOrDefault();
}

/// <summary>What an expression asked of a record's ancestors.</summary>
/// <param name="HasLooked">Whether it asked for any of their content.</param>
/// <param name="NotKept">The path of a child that it asked for by name and that is not kept, or null.</param>
/// <param name="AskedForOthers">Whether it asked for what other records are part of.</param>
internal readonly record struct OutsideLook(bool HasLooked, string? NotKept, bool AskedForOthers);

/// <summary>A node that an expression gave, and its string value.</summary>
/// <param name="Node">The node.</param>
/// <param name="Known">The value, or null for a parsed element, whose text may be large and never asked for.</param>
internal readonly record struct XPathNode(Node Node, string? Known)
{
    public string Value => Known ?? ((ElementNode)Node).Text;
}
