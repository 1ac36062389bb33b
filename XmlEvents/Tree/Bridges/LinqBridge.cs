using System.Xml.Linq;

namespace XmlEvents.Tree.Bridges;

/// <summary>Copies trees to and from LINQ to XML.</summary>
internal static class LinqBridge
{
    public static XElement ToXElement(ElementNode top)
    {
        new PlatformNames("LINQ to XML").Require(top);

        // Load is used because Add searches all earlier attributes for a duplicate.
        using var reader = new NodeReader(top);
        return XElement.Load(reader);
    }

    public static ElementNode FromXElement(XElement top)
    {
        // XElement would search all ancestors for each prefix.
        var prefixes = new PrefixStack();
        foreach (XElement element in top.AncestorsAndSelf().Reverse())
        {
            Declare(element, prefixes);
        }

        var open = new Stack<(XElement Element, List<Node> Content)>([(top, [])]);
        XNode? next = top.FirstNode;
        while (true)
        {
            if (next is XElement child)
            {
                Declare(child, prefixes);
                open.Push((child, []));
                next = child.FirstNode;
            }
            else if (next is not null)
            {
                open.Peek().Content.Add(Leaf(next));
                next = next.NextNode;
            }
            else
            {
                (XElement element, List<Node> content) = open.Pop();
                ElementNode finished = Element(element, content, prefixes, isTop: open.Count == 0);
                if (open.Count == 0)
                {
                    return finished;
                }

                prefixes.Close();
                open.Peek().Content.Add(finished);
                next = element.NextNode;
            }
        }
    }

    private static void Declare(XElement element, PrefixStack prefixes)
    {
        prefixes.Open();

        // Backwards, since of two prefixes that a tag gives one namespace, LINQ to XML takes the first.
        foreach (XAttribute declaration in element.Attributes().Where(each => each.IsNamespaceDeclaration).Reverse())
        {
            prefixes.Declare(declaration.Name == "xmlns" ? "" : declaration.Name.LocalName, declaration.Value);
        }
    }

    private static Node Leaf(XNode node) =>
        node switch
        {
            XText text => new TextNode(text.Value, text is XCData),
            XProcessingInstruction instruction => new InstructionNode(instruction.Target, instruction.Data),
            _ => new CommentNode(((XComment)node).Value),
        };

    private static ElementNode Element(XElement element, List<Node> content, PrefixStack prefixes, bool isTop)
    {
        IEnumerable<XAttribute> inherited = isTop
            ? element.Ancestors().Attributes().Where(attribute => attribute.IsNamespaceDeclaration)
            : [];
        IEnumerable<Node> attributes = element
            .Attributes()
            .Concat(inherited)
            .DistinctBy(attribute => attribute.Name)
            .Where(attribute => attribute.Parent == element || attribute.Name != "xmlns")
            .Select((attribute, index) => Attribute(attribute, index, prefixes));
        string uri = element.Name.NamespaceName;
        string? prefix = uri.Length == 0 || prefixes.NamespaceOf("") == uri ? null : prefixes.PrefixOf(uri);
        string name = prefix is null ? element.Name.LocalName : $"{prefix}:{element.Name.LocalName}";
        return new(name, uri, attributes.Concat(content));
    }

    private static AttributeNode Attribute(XAttribute attribute, int index, PrefixStack prefixes)
    {
        string uri = attribute.Name.NamespaceName;
        if (uri.Length == 0)
        {
            return new(attribute.Name.LocalName, attribute.Value);
        }

        string prefix = prefixes.PrefixOf(uri) ?? UnusedPrefix(index, prefixes);
        return new($"{prefix}:{attribute.Name.LocalName}", attribute.Value, uri);
    }

    private static string UnusedPrefix(int index, PrefixStack prefixes)
    {
        string prefix = $"ns{index}";
        while (prefixes.NamespaceOf(prefix) is not null)
        {
            prefix += "_";
        }

        return prefix;
    }
}
