using System.Xml;
using System.Xml.XPath;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree.Bridges;

/// <summary>
/// Shows a tree as XPath sees it: neighbouring text is one node, and namespace declarations are not attributes.
/// </summary>
internal sealed class NodeNavigator : XPathNavigator
{
    private readonly XmlNameTable _names;
    private readonly bool _hidesNamespaces;
    private NavigatorCursor _at;

    public NodeNavigator(DocumentNode document)
        : this(new(document), new NameTable(), hidesNamespaces: false) { }

    /// <summary>Starts at the view's record.</summary>
    public NodeNavigator(RecordView view)
        : this(NavigatorCursor.AtRecord(view), new NameTable(), view.HidesNamespaces) { }

    private NodeNavigator(NavigatorCursor at, XmlNameTable names, bool hidesNamespaces)
    {
        _at = at;
        _names = names;
        _hidesNamespaces = hidesNamespaces;
    }

    public override XmlNameTable NameTable => _names;

    public override object UnderlyingObject => _at.Node;

    public override XPathNodeType NodeType =>
        _at.Node switch
        {
            ElementNode => XPathNodeType.Element,
            AttributeNode => _at.Axis == CursorAxis.Namespace ? XPathNodeType.Namespace : XPathNodeType.Attribute,
            TextNode when !TextRun().All(TextNode.IsBlank) => XPathNodeType.Text,
            TextNode when _at.Node.Parent!.Scope.Space == XmlSpace.Preserve => XPathNodeType.SignificantWhitespace,
            TextNode => XPathNodeType.Whitespace,
            CommentNode => XPathNodeType.Comment,
            InstructionNode => XPathNodeType.ProcessingInstruction,
            _ => XPathNodeType.Root,
        };

    public override string LocalName =>
        _names.Add(
            _at.Axis == CursorAxis.Namespace
                ? OwnName!.DeclaredPrefix!
                : OwnName?.LocalName ?? (_at.Node as InstructionNode)?.Target ?? ""
        );

    public override string Name => Prefix.Length == 0 ? LocalName : _names.Add(OwnName!.Name);

    public override string Prefix => _names.Add(_at.Axis == CursorAxis.Namespace ? "" : OwnName?.Prefix ?? "");

    public override string NamespaceURI =>
        _names.Add(
            _hidesNamespaces ? ""
            : _at.Axis == CursorAxis.Attribute ? ((AttributeNode)_at.Node).NamespaceUri
            : (_at.Node as ElementNode)?.NamespaceUri ?? ""
        );

    public override string BaseURI => NearestElement?.BaseUri?.ToString() ?? "";

    public override string XmlLang => _at.Node.Language;

    public override bool IsEmptyElement => _at.Node is ElementNode { NodeCount: 0 };

    public override string Value =>
        _at.Node switch
        {
            _ when _at.Above is not null => _at.KnownText,
            ElementNode element => element.Text,

            // XmlSerializer compares namespaces by reference.
            AttributeNode attribute => _at.Axis == CursorAxis.Namespace ? _names.Add(attribute.Value) : attribute.Value,
            TextNode => string.Concat(TextRun()),
            CommentNode comment => comment.Value,
            InstructionNode instruction => instruction.Data,
            _ => string.Concat(((DocumentNode)_at.Node).Nodes.OfType<ElementNode>().Select(root => root.Text)),
        };

    private ElementNode? NearestElement => _at.Node as ElementNode ?? _at.Node.Parent;

    private NodeName? OwnName => (_at.Node as ElementNode)?.NodeName ?? (_at.Node as AttributeNode)?.Data.Name;

    public override XPathNavigator Clone() => Copy();

    public override bool MoveTo(XPathNavigator other) => Go(CursorOf(other));

    public override bool IsSamePosition(XPathNavigator other) => CursorOf(other)?.IsSameAs(_at) == true;

    // The inherited forms of the next four walk all ancestors, siblings or namespaces.
    public override XmlNodeOrder ComparePosition(XPathNavigator? nav) =>
        CursorOf(nav)?.CompareTo(_at) switch
        {
            null => XmlNodeOrder.Unknown,
            > 0 => XmlNodeOrder.Before,
            < 0 => XmlNodeOrder.After,
            0 => XmlNodeOrder.Same,
        };

    public override bool IsDescendant(XPathNavigator? nav) => CursorOf(nav) is { } other && _at.IsAbove(other);

    public override void MoveToRoot() => _at = _at.Root;

    public override string? LookupNamespace(string prefix) =>
        prefix is not null && NearestElement?.LookupNamespace(prefix) is { Length: > 0 } uri
            ? _names.Add(uri)
            : prefix switch
            {
                "" => "",
                "xml" => _names.Add(NodeName.XmlNamespace),
                "xmlns" => _names.Add(NodeName.XmlnsNamespace),
                _ => null,
            };

    public override bool MoveToParent() => Go(_at.Parent);

    public override bool MoveToId(string id) => false;

    public override bool MoveToFirstChild() => Go(VisibleChildOf(_at, 0, step: 1));

    public override bool MoveToNext() =>
        _at is { Axis: CursorAxis.Child, Parent: { } parent }
        && Go(VisibleChildOf(parent, _at.Index + (_at.Node is TextNode ? TextRun().Count() : 1), step: 1));

    public override bool MoveToPrevious()
    {
        NavigatorCursor? previous = _at is { Axis: CursorAxis.Child, Parent: { } parent }
            ? VisibleChildOf(parent, _at.Index - 1, step: -1)
            : null;
        while (
            previous?.Node is TextNode
            && VisibleChildOf(previous.Parent!, previous.Index - 1, step: -1) is { Node: TextNode } earlier
        )
        {
            previous = earlier;
        }

        return Go(previous);
    }

    // XPath's steps by name come here, and the inherited forms would visit every node on the way.
    public override XPathNodeIterator SelectChildren(string name, string namespaceURI)
    {
        if (_at is { Above: { } view, Node: ElementNode ancestor })
        {
            view.NoteAsked(ancestor, name);
        }

        return CanSearch(_at, name, namespaceURI)
            ? new NamedElementIterator(Copy(), _at, TestFor(name, namespaceURI), takesTop: false)
            : base.SelectChildren(name, namespaceURI);
    }

    public override XPathNodeIterator SelectDescendants(string name, string namespaceURI, bool matchSelf)
    {
        NavigatorCursor? top = _at.Node is DocumentNode document
            ? _at.ChildAt(document.Nodes.TakeWhile(node => node is not ElementNode).Count())
            : _at;
        return top is not null && CanSearch(top, name, namespaceURI)
            ? new NamedElementIterator(Copy(), top, TestFor(name, namespaceURI), takesTop: matchSelf || top != _at)
            {
                GoesDeep = true,
            }
            : base.SelectDescendants(name, namespaceURI, matchSelf);
    }

    public override bool MoveToFirstAttribute() => Go(_at.AttributeFrom(0));

    public override bool MoveToNextAttribute() =>
        _at.Axis == CursorAxis.Attribute && Go(_at.Parent!.AttributeFrom(_at.Index + 1));

    public override bool MoveToFirstNamespace(XPathNamespaceScope namespaceScope) =>
        Go(_at.NamespaceAfter(null, namespaceScope));

    public override bool MoveToNextNamespace(XPathNamespaceScope namespaceScope) =>
        _at.Axis == CursorAxis.Namespace && Go(_at.Parent!.NamespaceAfter(_at, namespaceScope));

    /// <summary>Moves to a place, if there is one.</summary>
    public bool Go(NavigatorCursor? target)
    {
        _at = target ?? _at;
        return target is not null;
    }

    private static bool CanSearch(NavigatorCursor top, string? name, string? namespaceUri) =>
        top is { Above: null, Node: ElementNode { OwnFlat: not null } } && name is [_, ..] && namespaceUri is not null;

    /// <summary>The nearest child that is not empty text, which a hook can make and XPath does not know.</summary>
    private static NavigatorCursor? VisibleChildOf(NavigatorCursor parent, int index, int step)
    {
        NavigatorCursor? child = parent.ChildAt(index);
        while (child?.Node is TextNode { Value: "" })
        {
            child = parent.ChildAt(child.Index + step);
        }

        return child;
    }

    private NodeNavigator Copy() => new(_at, _names, _hidesNamespaces);

    private NameTest TestFor(string name, string namespaceUri) => new(name, _hidesNamespaces ? null : namespaceUri);

    /// <summary>Where a navigator stands, if it shows the same tree: only clones share a name table.</summary>
    private NavigatorCursor? CursorOf(XPathNavigator? other) =>
        other is NodeNavigator navigator && navigator._names == _names ? navigator._at : null;

    private IEnumerable<string> TextRun()
    {
        for (NavigatorCursor? at = _at; at?.Node is TextNode text; at = at.Parent!.ChildAt(at.Index + 1))
        {
            yield return text.Value;
        }
    }
}
