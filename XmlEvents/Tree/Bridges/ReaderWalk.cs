using System.Text;
using System.Xml;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree.Bridges;

/// <summary>A node as an XmlReader shows it.</summary>
internal readonly record struct ReaderNode(
    XmlNodeType Type,
    NodeName? Name,
    string? NamespaceUri,
    string? Value,
    PackedPlace Place
);

/// <summary>
/// Goes through an element as a parser would go through its text: neighbouring text is one node, an element without
/// children has no end tag, and start tags have the declarations that they need.
/// </summary>
internal sealed class ReaderWalk(ElementNode top)
{
    private readonly StartTags _tags = new();
    private readonly List<ReaderNode> _attributes = [];
    private readonly IEnumerator<TreeStep> _steps = TreeWalk.Of(top).GetEnumerator();

    // The step that was read to find the end of a text.
    private TreeStep? _ahead;

    /// <summary>Of the type None before the first node and after the last.</summary>
    public ReaderNode Current { get; private set; }

    /// <summary>The attributes of <see cref="Current"/>.</summary>
    public IReadOnlyList<ReaderNode> Attributes => _attributes;

    public PrefixStack Prefixes => _tags.Prefixes;

    /// <summary>The innermost open element, or null.</summary>
    public ElementNode? Element { get; private set; }

    public bool IsOnEmptyElement => Current.Type == XmlNodeType.Element && Element!.NodeCount == 0;

    public int Depth =>
        Current.Type is XmlNodeType.Element or XmlNodeType.EndElement ? Prefixes.Depth - 1 : Prefixes.Depth;

    /// <summary>The index of the first attribute that fits, or -1.</summary>
    public int FindAttribute(Predicate<ReaderNode> fits) => _attributes.FindIndex(fits);

    public bool MoveNext()
    {
        _attributes.Clear();
        if (Current.Type == XmlNodeType.EndElement || IsOnEmptyElement)
        {
            _tags.Close();
        }

        TreeStep? step = NextStep();
        Element = step?.Node as ElementNode ?? step?.Node.Parent;
        Current = step switch
        {
            { Node: ElementNode element, IsEnd: true } => Tag(XmlNodeType.EndElement, element),
            { Node: ElementNode element } => Open(element),
            { Node: TextNode { IsCData: true } section } => Unnamed(XmlNodeType.CDATA, section.Value, section),
            { Node: TextNode text } => JoinedText(text),
            { Node: CommentNode comment } => Unnamed(XmlNodeType.Comment, comment.Value, comment),
            { Node: InstructionNode instruction } => Instruction(instruction),
            _ => default,
        };
        return step is not null;
    }

    private static ReaderNode Tag(XmlNodeType type, ElementNode element) =>
        new(type, element.NodeName, element.NamespaceUri, null, element.Place);

    private static ReaderNode Unnamed(XmlNodeType type, string value, Node node) =>
        new(type, null, null, value, node.Place);

    private static XmlNodeType TypeOfText(string text, ElementNode parent)
    {
        if (!TextNode.IsBlank(text))
        {
            return XmlNodeType.Text;
        }

        return parent.Scope.Space == XmlSpace.Preserve ? XmlNodeType.SignificantWhitespace : XmlNodeType.Whitespace;
    }

    private static ReaderNode Instruction(InstructionNode node) =>
        new(XmlNodeType.ProcessingInstruction, new("", node.Target, ""), null, node.Data, node.Place);

    /// <summary>A parser shows no empty text, and no end of an empty element.</summary>
    private static bool IsShown(TreeStep step) =>
        step.Node is not TextNode { IsCData: false, Value: "" }
        && !(step.IsEnd && step.Node is ElementNode { NodeCount: 0 });

    private TreeStep? NextStep()
    {
        TreeStep? step = _ahead;
        _ahead = null;
        while (step is null && _steps.MoveNext())
        {
            step = IsShown(_steps.Current) ? _steps.Current : null;
        }

        return step;
    }

    private ReaderNode JoinedText(TextNode first)
    {
        StringBuilder? joined = null;
        TreeStep? next;
        while ((next = NextStep()) is { Node: TextNode { IsCData: false } more })
        {
            (joined ??= new(first.Value)).Append(more.Value);
        }

        _ahead = next;
        string value = joined?.ToString() ?? first.Value;
        return Unnamed(TypeOfText(value, Element!), value, first);
    }

    private ReaderNode Open(ElementNode element)
    {
        foreach (AttributeData attribute in element.AttributeData)
        {
            AddAttribute(
                attribute.Name,
                AttributeNode.NamespaceOf(attribute.Name, element),
                element.WrittenValue(attribute)
            );
        }

        foreach ((string prefix, string uri) in _tags.Open(element))
        {
            AddAttribute(NodeName.Declaring(prefix), NodeName.XmlnsNamespace, uri);
        }

        return Tag(XmlNodeType.Element, element);

        void AddAttribute(NodeName name, string namespaceUri, string value) =>
            _attributes.Add(new(XmlNodeType.Attribute, name, namespaceUri, value, element.Place));
    }
}
