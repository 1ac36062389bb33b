using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents;

/// <summary>
/// An element. Where a member takes a name to look for, <c>p:a</c> matches the name as written, <c>{uri}a</c> matches
/// by namespace, and a bare <c>a</c> matches elements in any namespace.
/// </summary>
public partial class ElementNode : Node
{
    private const int MostAttributesToSearch = 256;

    private const int MostChildrenToWalk = 16;

    // Null, the Node[] of a constructed element, the TreePage that holds a parsed one, or the segment of an array that
    // the ancestors of several records share.
    private object? _content;

    // Null while the attributes are only in the arrays.
    private AttributeData[]? _attributes;

    /// <summary>Makes an element that takes its namespace from the declarations where it stands.</summary>
    /// <param name="name">The name as it is written, with its prefix.</param>
    /// <param name="content">Its attributes and its children, each in order.</param>
    public ElementNode(string name, params IEnumerable<Node> content)
        : this(ParseName(name, null), [], null, 0, default) => Fill(content);

    /// <summary>Makes an element in a namespace. Serialisation declares it where that is needed.</summary>
    /// <param name="name">The name as it is written, with its prefix.</param>
    /// <param name="namespaceUri">The namespace, or empty for none.</param>
    /// <param name="content">Its attributes and its children, each in order.</param>
    public ElementNode(string name, string namespaceUri, IEnumerable<Node> content)
        : this(ParseName(name, namespaceUri), [], null, 0, default) => Fill(content);

    internal ElementNode(NodeName name, AttributeData[]? attributes, object? owner, long position, PackedPlace place)
        : base(owner, position, place)
    {
        NodeName = name;
        _attributes = attributes;
    }

    /// <summary>The name as written, with its prefix.</summary>
    public string Name => NodeName.Name;

    /// <summary>The name without its prefix.</summary>
    public string LocalName => NodeName.LocalName;

    /// <summary>The prefix, or empty.</summary>
    public string Prefix => NodeName.Prefix;

    /// <summary>The namespace; empty if there is none, or if the prefix is undeclared.</summary>
    public string NamespaceUri => NodeName.NamespaceUri ?? LookupNamespace(Prefix) ?? "";

    /// <summary>
    /// The attributes in written order, namespace declarations included, and then any defaulted ones.
    /// </summary>
    public IReadOnlyList<AttributeNode> Attributes =>
        new ComputedList<AttributeNode>(AttributeData.Length, AttributeAt);

    /// <summary>All children: elements, text, comments and instructions.</summary>
    public IReadOnlyList<Node> Nodes => new ChildList(this);

    /// <summary>
    /// The namespaces in scope, by prefix, own ones included. The default namespace has the empty prefix.
    /// </summary>
    public IReadOnlyDictionary<string, string> Namespaces =>
        new OrderedDictionary<string, string>(
            Scope.Bindings.Where(each => each.Uri.Length > 0).Select(each => KeyValuePair.Create(each.Prefix, each.Uri))
        );

    /// <summary>
    /// The document's address, or <see cref="ScannerOptions.XmlBase"/>, joined with each <c>xml:base</c> down to here.
    /// Null if there is none.
    /// </summary>
    public Uri? BaseUri => Scope.BaseUri;

    /// <summary>The names from the root down to here, such as <c>/orders/order</c>.</summary>
    public string Path => string.Concat(Parents().Prepend(this).Reverse().Select(element => "/" + element.Name));

    internal NodeName NodeName { get; }

    /// <summary>What messages call the source of this element and of all inside it, if it is the one to know.</summary>
    internal virtual string? KnownSource => DocumentUri is { IsAbsoluteUri: true } uri ? SafeText.Address(uri) : null;

    internal AttributeData[] AttributeData => _attributes ?? ReadAttributes();

    internal InheritedScope Scope => ElementMemo.ScopeOf(this);

    internal int NodeCount => Flat?.ChildCount ?? GivenNodes.Length;

    /// <summary>The parsed element whose children it has: itself, or the one that it is a copy of.</summary>
    internal NodeRef? Flat => _content is TreePage page ? new(page, Spare) : null;

    /// <summary>The same, unless it is a copy.</summary>
    internal NodeRef? OwnFlat => Flat is { } flat && ReferenceEquals(flat.Node, this) ? flat : null;

    /// <summary>Its rows. One that was constructed or changed gets them here, without its comments and instructions.</summary>
    internal NodeRef Rows => OwnFlat ?? TreeWriter.Flatten(this);

    /// <summary>Whether an ancestor's <c>xml:space="preserve"</c> holds where it stands.</summary>
    internal bool StandsInPreservedSpace => Parent?.Scope.Space == System.Xml.XmlSpace.Preserve;

    private protected override TreePage? Page => _content as TreePage;

    private ReadOnlySpan<Node> GivenNodes =>
        _content is ArraySegment<Node> shared ? shared.AsSpan() : new ReadOnlySpan<Node>(_content as Node[]);

    /// <summary>The value of an attribute, or null.</summary>
    /// <param name="name">The name as written, or <c>{uri}name</c>. An '@' may stand before it.</param>
    /// <exception cref="ArgumentException">It is a longer path.</exception>
    public string? Attribute(string name) =>
        FindAttribute(name) ?? (NamePath.AttributeIn(name) is { } bare ? FindAttribute(bare) : null);

    /// <summary>A copy with an attribute replaced in its place, added last, or removed.</summary>
    /// <param name="name">The name as written. An '@' may stand before it.</param>
    /// <param name="value">The new value, or null to remove the attribute.</param>
    public ElementNode WithAttribute(string name, string? value)
    {
        name = NamePath.AttributeIn(name) ?? name;
        int index = IndexOfAttribute(name);
        List<AttributeData> attributes = [.. AttributeData];
        NodeName? old = index < 0 ? null : attributes[index].Name;
        AttributeData[] added = value is null
            ? []
            : [new AttributeNode(old?.Name ?? name, value, old?.NamespaceUri).Data];
        if (index >= 0)
        {
            attributes.RemoveAt(index);
        }

        attributes.InsertRange(index < 0 ? attributes.Count : index, added);

        // A declaration that changes takes the element's own name with it.
        NodeName own =
            added is [{ Name.DeclaredPrefix: { } prefix }] && prefix == Prefix
                ? new(Prefix, LocalName, null)
                : NodeName;
        return Copy(own, [.. attributes]);
    }

    /// <summary>A copy with other attributes and the same children.</summary>
    /// <param name="attributes">All of the copy's attributes.</param>
    public ElementNode WithAttributes(params IEnumerable<AttributeNode> attributes) =>
        Copy(NodeName, Unique(attributes));

    /// <summary>A copy with other children and the same attributes.</summary>
    /// <param name="nodes">All of the copy's children.</param>
    public ElementNode WithNodes(params IEnumerable<Node> nodes) =>
        new(NodeName, AttributeData, Owner, Position, Place) { _content = AsContent(nodes) };

    /// <summary>A copy with another name.</summary>
    /// <param name="name">The name as it is written, with its prefix.</param>
    /// <param name="namespaceUri">The namespace. Null takes it from the declarations where the element stands.</param>
    public ElementNode WithName(string name, string? namespaceUri = null) =>
        Copy(ParseName(name, namespaceUri), AttributeData);

    internal static Node CheckChild(Node node) =>
        node is null or AttributeNode or DocumentNode
            ? throw new ArgumentException(
                "A child must be an element, text, a comment or an instruction.",
                nameof(node)
            )
            : node;

    /// <summary>Gives an element that is being built its children.</summary>
    internal void Finish(Node[] children) => _content = children;

    /// <summary>Gives it children that others have too. Each is copied when it is asked for.</summary>
    internal void Share(ArraySegment<Node> children) => _content = children;

    /// <summary>Makes a new element the view of a parsed one.</summary>
    internal void View(NodeRef parsed)
    {
        _content = parsed.Page;
        Spare = parsed.Row;
    }

    /// <summary>Takes over the children of the element that this one stands for.</summary>
    internal void ShareContent(ElementNode original)
    {
        _content = original._content;
        Spare = original.Spare;
    }

    internal AttributeNode AttributeAt(int index) =>
        new(AttributeData[index], this, AttributeData[index].Name.IsDefault ? 0 : index + 1, Place);

    /// <summary>A child whose parent is this element. One that was made for another parent is copied.</summary>
    internal Node NodeAt(int index)
    {
        if (Flat is not { } flat)
        {
            Node node = GivenNodes[index];
            return node.IsOwnedBy(this) ? node : node.MovedTo(this, index + 1);
        }

        NodeRef child;
        if (index < MostChildrenToWalk)
        {
            ChildRows rows = flat.Children;
            for (int step = 0; step <= index; step++)
            {
                rows.MoveNext();
            }

            child = rows.Current;
        }
        else
        {
            child = flat.Page.At(flat.Page.ChildrenOf(flat.Row)[index]);
        }

        ElementNode original = flat.Node;
        return Adopt(child.Page.NodeAt(child.Row, original, index + 1), original, index + 1);
    }

    /// <summary>A child of the parsed element that this one is, or is a copy of, as its own.</summary>
    internal Node Adopt(Node child, ElementNode original, long position) =>
        ReferenceEquals(original, this) ? child : child.MovedTo(this, position);

    /// <summary>
    /// Whether two children of one parent are the same, though <see cref="NodeAt"/> may have made a copy for each.
    /// </summary>
    internal bool IsSameChild(ElementNode other) =>
        Position == other.Position && SharesTagWith(other) && SharesContentWith(other);

    /// <summary>Whether two elements have the very same name and attributes, as a copy has of its original.</summary>
    internal bool SharesTagWith(ElementNode other) =>
        ReferenceEquals(this, other) || (NodeName == other.NodeName && AttributeData == other.AttributeData);

    /// <summary>Whether two elements have the very same children, as a copy has of its original.</summary>
    internal bool SharesContentWith(ElementNode other) => _content == other._content && Spare == other.Spare;

    /// <summary>A child as it was given, with the parent that it had then. Null if the children were parsed.</summary>
    internal Node? GivenNodeAt(int index) => GivenNodes.IsEmpty ? null : GivenNodes[index];

    internal string? LookupNamespace(string prefix) =>
        prefix == "xml" ? NodeName.XmlNamespace : Scope.Find(prefix)?.Uri;

    /// <summary>
    /// What this element's start tag binds: by its declarations, and by names that carry their namespace with them.
    /// </summary>
    internal IEnumerable<(string Prefix, string Uri)> OwnBindings()
    {
        if (NodeName.NamespaceUri is { } own && Prefix != "xml")
        {
            yield return (Prefix, own);
        }

        foreach (AttributeData attribute in AttributeData)
        {
            if (attribute.Name.DeclaredPrefix is { } declared)
            {
                yield return (declared, WrittenValue(attribute));
            }
            else if (attribute.Name is { Prefix: not ("" or "xml"), NamespaceUri: { } uri })
            {
                yield return (attribute.Name.Prefix, uri);
            }
        }
    }

    /// <summary>
    /// An attribute's value, unless it declares the element's own prefix and the element's name says otherwise.
    /// </summary>
    internal string WrittenValue(AttributeData attribute) =>
        attribute.Name.DeclaredPrefix == Prefix
        && NodeName.NamespaceUri is { } own
        && (own.Length > 0 || Prefix.Length == 0)
            ? own
            : attribute.Value;

    private static NodeName ParseName(string name, string? namespaceUri) =>
        NodeName.Parse(name, namespaceUri) is var parsed
        && parsed.Prefix != "xmlns"
        && namespaceUri != NodeName.XmlnsNamespace
            ? parsed
            : throw new ArgumentException(
                "The prefix xmlns and its namespace are for declarations, not for elements.",
                nameof(name)
            );

    private static AttributeData[] Unique(IEnumerable<AttributeNode> attributes)
    {
        AttributeData[] list = [.. attributes.Select(attribute => attribute.Data)];
        return
            list.DistinctBy(attribute => attribute.Name.Name).Count() == list.Length
            && list.DistinctBy(attribute =>
                    attribute.Name.NamespaceUri is { Length: > 0 } uri
                        ? (uri, attribute.Name.LocalName)
                        : ("", attribute.Name.Name)
                )
                .Count() == list.Length
            ? list
            : throw new ArgumentException("An element cannot have two attributes of one name.", nameof(attributes));
    }

    private static Node[] AsContent(IEnumerable<Node> nodes) => [.. nodes.Select(CheckChild)];

    /// <summary>A moved copy shares the list of its original, and the first list that is made stays.</summary>
    private AttributeData[] ReadAttributes()
    {
        NodeRef flat = Flat!.Value;
        ref AttributeData[]? shared = ref flat.Node._attributes;
        if (shared is null)
        {
            Interlocked.CompareExchange(ref shared, flat.Page.AttributesAt(flat.Row), null);
        }

        return _attributes = shared;
    }

    private void Fill(IEnumerable<Node> content)
    {
        ILookup<bool, Node> byKind = content.ToLookup(node => node is AttributeNode);
        _attributes = Unique(byKind[true].Cast<AttributeNode>());
        _content = AsContent(byKind[false]);
    }

    private ElementNode Copy(NodeName name, AttributeData[] attributes)
    {
        var copy = new ElementNode(name, attributes, Owner, Position, Place);
        copy.ShareContent(this);
        return copy;
    }

    private string? FindAttribute(string name)
    {
        if (_attributes is null && Flat is { } flat && flat.HasAtMostAttributes(MostAttributesToSearch))
        {
            return flat.Attribute(name);
        }

        return IndexOfAttribute(name) is >= 0 and var index ? AttributeData[index].Value : null;
    }

    internal int IndexOfAttribute(string name)
    {
        // Every record may ask the same ancestor.
        if (AttributeData.Length > MostAttributesToSearch)
        {
            return ElementMemo.AttributeIndexesOf(this).GetValueOrDefault(name, -1);
        }

        bool isExpanded = NodeName.IsExpanded(name, out ReadOnlySpan<char> uri, out ReadOnlySpan<char> localName);
        for (int i = 0; i < AttributeData.Length; i++)
        {
            AttributeData attribute = AttributeData[i];
            if (
                isExpanded
                    ? localName.SequenceEqual(attribute.Name.LocalName)
                        && uri.SequenceEqual(AttributeNode.NamespaceOf(attribute.Name, this))
                    : attribute.Name.Name == name
            )
            {
                return i;
            }
        }

        return -1;
    }
}
