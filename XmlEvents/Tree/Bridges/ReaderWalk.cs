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

    // Each open element, with the walk of its children. An element stays open while the walk is on its last tag.
    private readonly Stack<ChildWalk> _open = [];
    private bool _hasStarted;

    /// <summary>Of the type None before the first node and after the last.</summary>
    public ReaderNode Current { get; private set; }

    /// <summary>The attributes of <see cref="Current"/>.</summary>
    public IReadOnlyList<ReaderNode> Attributes => _attributes;

    public PrefixStack Prefixes => _tags.Prefixes;

    /// <summary>The innermost open element, or null.</summary>
    public ElementNode? Element => _open.Count > 0 ? _open.Peek().Parent : null;

    public bool IsOnEmptyElement => Current.Type == XmlNodeType.Element && Element!.NodeCount == 0;

    public int Depth => Current.Type is XmlNodeType.Element or XmlNodeType.EndElement ? _open.Count - 1 : _open.Count;

    /// <summary>The index of the first attribute that fits, or -1.</summary>
    public int FindAttribute(Predicate<ReaderNode> fits) => _attributes.FindIndex(fits);

    public bool MoveNext()
    {
        _attributes.Clear();
        if (!_hasStarted)
        {
            _hasStarted = true;
            Current = Open(top);
            return true;
        }

        if (Current.Type == XmlNodeType.EndElement || IsOnEmptyElement)
        {
            _open.Pop();
            _tags.Close();
        }

        Current = _open.Count > 0 ? NextInElement() : default;
        return _open.Count > 0;
    }

    /// <summary>Goes past the last node.</summary>
    public void Stop()
    {
        _hasStarted = true;
        _attributes.Clear();
        Current = default;
        while (_open.TryPop(out _))
        {
            _tags.Close();
        }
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

    /// <summary>Moves past the next child if that is plain text, and gives its value.</summary>
    private static string? TakePlainText(ref ChildWalk children)
    {
        ChildWalk ahead = children;
        if (!ahead.MoveNext() || !ahead.IsPlainText)
        {
            return null;
        }

        children = ahead;
        return ((TextNode)ahead.Current).Value;
    }

    private ReaderNode NextInElement()
    {
        ChildWalk children = _open.Pop();
        ElementNode parent = children.Parent;
        Node? child;
        do
        {
            child = children.MoveNext() ? children.Current : null;
        } while (child is TextNode { IsCData: false, Value: "" });

        StringBuilder? joined = null;
        while (child is TextNode { IsCData: false } first && TakePlainText(ref children) is { } more)
        {
            (joined ??= new(first.Value)).Append(more);
        }

        _open.Push(children);
        switch (child)
        {
            case ElementNode element:
                return Open(element);
            case TextNode text:
                string value = joined?.ToString() ?? text.Value;
                return Unnamed(text.IsCData ? XmlNodeType.CDATA : TypeOfText(value, parent), value, text);
            case CommentNode comment:
                return Unnamed(XmlNodeType.Comment, comment.Value, comment);
            case InstructionNode instruction:
                NodeName target = new("", instruction.Target, "");
                return new(XmlNodeType.ProcessingInstruction, target, null, instruction.Data, instruction.Place);
            default:
                return Tag(XmlNodeType.EndElement, parent);
        }
    }

    private ReaderNode Open(ElementNode element)
    {
        _open.Push(new(element));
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
