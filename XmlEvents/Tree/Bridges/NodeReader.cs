using System.Xml;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree.Bridges;

/// <summary>
/// Reads an element as a document of its own. The walk says which node it is on; the reader adds where it is within
/// that node: on an attribute, in an attribute's value, or part of the way through text or bytes.
/// </summary>
/// <param name="top">The element.</param>
/// <param name="escapesNewNames">
/// Whether names of XML 1.0's fifth edition are spelt as XmlSerializer looks for them, such as <c>pre_x021B_</c>.
/// </param>
internal sealed class NodeReader(ElementNode top, bool escapesNewNames = false)
    : XmlReader,
        IXmlLineInfo,
        IXmlNamespaceResolver
{
    private const int NoAttribute = -1;

    private readonly NameTable _names = new();
    private ReaderWalk _walk = new(top);
    private ReadState _state = ReadState.Initial;
    private int _attribute = NoAttribute;
    private ReaderNode _node;
    private BinaryContent? _binary;
    private int _charactersTaken;

    // Callers compare these by reference, many times for one node.
    private string? _localName;
    private string? _namespaceUri;

    /// <summary>Checked at each node, since XmlWriter.WriteNodeAsync takes no token.</summary>
    public CancellationToken Cancellation { get; init; }

    public override XmlNameTable NameTable => _names;

    public override XmlReaderSettings Settings =>
        new() { NameTable = _names, ConformanceLevel = ConformanceLevel.Fragment };

    public override ReadState ReadState => _state;

    public override bool EOF => _state == ReadState.EndOfFile;

    public override XmlNodeType NodeType => _node.Type;

    public override string Name => escapesNewNames ? base.Name : Atom(_node.Name?.Name);

    public override string Prefix => Atom(_node.Name?.Prefix);

    public override string LocalName => _localName ??= Atom(_node.Name?.LocalName);

    public override string NamespaceURI => _namespaceUri ??= _names.Add(_node.NamespaceUri ?? "");

    public override string Value => _node.Value?[_charactersTaken..] ?? "";

    public override int Depth => _walk.Depth + (_attribute == NoAttribute ? 0 : 1) + (IsInAttributeValue ? 1 : 0);

    public override bool IsEmptyElement => _attribute == NoAttribute && _walk.IsOnEmptyElement;

    public override bool IsDefault => _node.Name?.IsDefault == true;

    public override string BaseURI => (_walk.Element ?? top).BaseUri?.ToString() ?? "";

    public override string XmlLang => _walk.Element?.Scope.Language ?? "";

    public override XmlSpace XmlSpace => _walk.Element?.Scope.Space ?? XmlSpace.None;

    public override int AttributeCount => _walk.Attributes.Count;

    public override bool CanReadBinaryContent => true;

    public override bool CanReadValueChunk => true;

    public int LineNumber => int.CreateSaturating(_node.Place.Line);

    public int LinePosition => int.CreateSaturating(_node.Place.Column);

    private bool IsInAttributeValue => _attribute != NoAttribute && _node.Type == XmlNodeType.Text;

    public bool HasLineInfo() => top.Line > 0;

    public override bool Read()
    {
        Cancellation.ThrowIfCancellationRequested();
        if (_state is not (ReadState.Initial or ReadState.Interactive))
        {
            return false;
        }

        if (_binary is { IsOfElement: true })
        {
            LeaveBinaryElement();
        }

        bool hasNode = _walk.MoveNext();
        _state = hasNode ? ReadState.Interactive : ReadState.EndOfFile;
        Show(_walk.Current, NoAttribute);
        return hasNode;
    }

    public override void Close()
    {
        // A walk that has not started is on no node.
        _walk = new(top);
        _state = ReadState.Closed;
        Show(default, NoAttribute);
    }

    public override string GetAttribute(int i) => _walk.Attributes[i].Value!;

    public override string? GetAttribute(string name) => ValueOfAttribute(IndexOf(name));

    public override string? GetAttribute(string name, string? namespaceURI) =>
        ValueOfAttribute(IndexOf(name, namespaceURI));

    public override void MoveToAttribute(int i) => Show(_walk.Attributes[i], i);

    public override bool MoveToAttribute(string name) => TryMoveToAttribute(IndexOf(name));

    public override bool MoveToAttribute(string name, string? ns) => TryMoveToAttribute(IndexOf(name, ns));

    public override bool MoveToFirstAttribute() => TryMoveToAttribute(0);

    public override bool MoveToNextAttribute() => TryMoveToAttribute(_attribute + 1);

    public override bool MoveToElement()
    {
        if (_attribute == NoAttribute)
        {
            return false;
        }

        Show(_walk.Current, NoAttribute);
        return true;
    }

    public override bool ReadAttributeValue()
    {
        if (_node.Type != XmlNodeType.Attribute)
        {
            return false;
        }

        Show(new(XmlNodeType.Text, null, null, _node.Value, _node.Place), _attribute);
        return true;
    }

    public override void ResolveEntity() => throw new InvalidOperationException("Nodes hold no entity references.");

    public override string? LookupNamespace(string prefix)
    {
        string? uri = prefix switch
        {
            null => null,
            "" => _walk.Prefixes.NamespaceOf("") ?? "",
            "xml" => NodeName.XmlNamespace,
            "xmlns" => NodeName.XmlnsNamespace,
            _ => _walk.Prefixes.NamespaceOf(prefix),
        };
        return uri is null ? null : _names.Add(uri);
    }

    public string? LookupPrefix(string namespaceName)
    {
        string? prefix = LookupNamespace("") == namespaceName ? "" : _walk.Prefixes.PrefixOf(namespaceName);
        return prefix is null ? null : _names.Add(prefix);
    }

    public IDictionary<string, string> GetNamespacesInScope(XmlNamespaceScope scope)
    {
        IEnumerable<(string Prefix, string Uri)> bindings =
            scope == XmlNamespaceScope.Local
                ? _walk.Prefixes.Innermost
                : _walk.Prefixes.InForce.Where(binding => binding.Uri.Length > 0 && binding.Prefix != "xml");
        if (scope == XmlNamespaceScope.All)
        {
            bindings = bindings.Append(("xml", NodeName.XmlNamespace));
        }

        return bindings.ToDictionary(binding => _names.Add(binding.Prefix), binding => _names.Add(binding.Uri));
    }

    public override int ReadValueChunk(char[] buffer, int index, int count)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        Span<char> room = buffer.AsSpan(index, count);
        string value = _node.Value ?? throw Misplaced(nameof(ReadValueChunk));
        ReadOnlySpan<char> chunk = value.AsSpan(_charactersTaken, Math.Min(count, value.Length - _charactersTaken));
        if (chunk is [.., var last] && char.IsHighSurrogate(last))
        {
            chunk = count > 1 ? chunk[..^1] : throw Error("A buffer of one character cannot take a surrogate pair.");
        }

        chunk.CopyTo(room);
        _charactersTaken += chunk.Length;
        return chunk.Length;
    }

    public override int ReadContentAsBase64(byte[] buffer, int index, int count) =>
        ReadBinary(buffer, index, count, BinaryCoding.Base64, isOfElement: false);

    public override int ReadContentAsBinHex(byte[] buffer, int index, int count) =>
        ReadBinary(buffer, index, count, BinaryCoding.BinHex, isOfElement: false);

    public override int ReadElementContentAsBase64(byte[] buffer, int index, int count) =>
        ReadBinary(buffer, index, count, BinaryCoding.Base64, isOfElement: true);

    public override int ReadElementContentAsBinHex(byte[] buffer, int index, int count) =>
        ReadBinary(buffer, index, count, BinaryCoding.BinHex, isOfElement: true);

    private int ReadBinary(byte[] buffer, int index, int count, BinaryCoding coding, bool isOfElement)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        Span<byte> room = buffer.AsSpan(index, count);
        if (_state != ReadState.Interactive)
        {
            return 0;
        }

        if (_binary is null)
        {
            if (isOfElement != (NodeType == XmlNodeType.Element))
            {
                throw Misplaced(isOfElement ? $"ReadElementContentAs{coding}" : $"ReadContentAs{coding}");
            }

            if (IsEmptyElement)
            {
                Read();
                return 0;
            }

            if (isOfElement)
            {
                Read();
            }

            _binary = BinaryContent.Read(this, coding, isOfElement);
        }

        if (_binary.IsOfElement != isOfElement)
        {
            throw new InvalidOperationException("Calls for an element's bytes and for content's cannot be mixed.");
        }

        int taken = _binary.MoveTo(room);
        if (isOfElement && taken == 0 && count > 0)
        {
            LeaveBinaryElement();
        }

        return taken;
    }

    private void LeaveBinaryElement()
    {
        _binary = null;
        if (NodeType != XmlNodeType.EndElement)
        {
            throw Error($"The element {SafeText.Quote(Name)} stands in content that is read as bytes.");
        }

        Read();
    }

    private void Show(ReaderNode node, int attribute)
    {
        _node = node;
        _attribute = attribute;
        _localName = null;
        _namespaceUri = null;
        _binary = null;
        _charactersTaken = 0;
    }

    private bool TryMoveToAttribute(int index)
    {
        bool isThere = index != NoAttribute && index < AttributeCount;
        if (isThere)
        {
            MoveToAttribute(index);
        }

        return isThere;
    }

    private string? ValueOfAttribute(int index) => index == NoAttribute ? null : GetAttribute(index);

    private string Atom(string? name) =>
        _names.Add((escapesNewNames && NameRules.HasNew(name) ? XmlConvert.EncodeLocalName(name) : name) ?? "");

    private int IndexOf(string name) => _walk.FindAttribute(attribute => attribute.Name!.Name == name);

    private int IndexOf(string localName, string? namespaceUri) =>
        _walk.FindAttribute(attribute =>
            attribute.Name!.LocalName == localName && attribute.NamespaceUri == (namespaceUri ?? "")
        );

    private InvalidOperationException Misplaced(string method) =>
        new($"{method} cannot be called on a node of the type {NodeType}.");

    private XmlException Error(string message) => new(message, null, LineNumber, LinePosition);
}
