using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree.Bridges;

/// <summary>Refuses what System.Xml cannot hold: undeclared prefixes, and fifth-edition names.</summary>
/// <param name="target">What the names are meant for, for messages.</param>
internal readonly struct PlatformNames(string target)
{
    /// <exception cref="InvalidOperationException">The node, or one inside it, has such a name.</exception>
    public void Require(Node node)
    {
        switch (node)
        {
            case ElementNode element:
                RequireTree(element);
                break;
            case AttributeNode attribute:
                RequireExpressible(attribute.Data.Name, attribute.NamespaceUri);
                break;
            case InstructionNode instruction:
                RequireOld(instruction.Target);
                break;
        }
    }

    private void RequireTree(ElementNode top)
    {
        foreach (ElementNode element in top.Descendants().Prepend(top))
        {
            RequireExpressible(element.NodeName, element.NamespaceUri);
            foreach (AttributeData attribute in element.AttributeData)
            {
                RequireExpressible(attribute.Name, AttributeNode.NamespaceOf(attribute.Name, element));
            }

            foreach (InstructionNode instruction in element.Nodes.OfType<InstructionNode>())
            {
                RequireOld(instruction.Target);
            }
        }

        foreach ((string prefix, _) in new StartTags().Open(top))
        {
            RequireOld(prefix);
        }
    }

    private void RequireExpressible(NodeName name, string namespaceUri)
    {
        RequireOld(name.Name);
        if (name.Prefix.Length > 0 && namespaceUri.Length == 0)
        {
            throw new InvalidOperationException(
                $"The prefix of {SafeText.Quote(name.Name)} is undeclared, which {target} cannot express."
            );
        }
    }

    private void RequireOld(string name)
    {
        if (NameRules.HasNew(name))
        {
            throw new InvalidOperationException(
                $"Only the fifth edition of XML 1.0 allows the name {SafeText.Quote(name)}, "
                    + $"so {target} cannot express it."
            );
        }
    }
}
