namespace XmlEvents;

/// <summary>
/// Aligns a record's tree with its bytes, one element's children at a time and only where that is asked for. An entity
/// can add nodes to the tree but take none away, so children and tokens belong together in order if they are as many.
/// </summary>
internal sealed class WrittenRecord
{
    private readonly byte[] _data;
    private readonly TokenList _tokens = new();

    // For each start tag, the index of its end tag. For any other token, its own.
    private readonly int[] _ends;
    private readonly Dictionary<Place, WrittenNode> _byPlace = [];
    private readonly Stack<WrittenNode> _unread = [];

    // The children of the element that is being read, and its pieces of markup and text.
    private readonly List<Node> _nodes = [];
    private readonly List<Piece> _pieces = [];

    public WrittenRecord(RecordNode record, byte[] data)
    {
        _data = data;
        default(Framer).Frame(data, _tokens);
        _ends = new int[_tokens.Count];
        Stack<int> open = [];
        for (int index = 0; index < _ends.Length; index++)
        {
            _ends[index] = index;
            TokenKind kind = At(index).Kind;
            if (kind == TokenKind.StartTag)
            {
                open.Push(index);
            }
            else if (kind == TokenKind.EndTag)
            {
                _ends[open.Pop()] = index;
            }
        }

        Top = AddElement(record, null, 0);
    }

    public WrittenNode Top { get; }

    /// <summary>The record's node of the same kind that starts where this one claims to, or null.</summary>
    public WrittenNode? Find(Node node)
    {
        if (node.Line == 0)
        {
            return null;
        }

        // A node that has moved may come from anywhere in the record.
        WrittenNode? found;
        while (!_byPlace.TryGetValue(node.Place.Unpack(), out found) && _unread.TryPop(out WrittenNode? element))
        {
            ReadChildren(element);
        }

        bool fits = (node, found?.Node) switch
        {
            (ElementNode element, ElementNode old) => !found!.HoldsSupplied || element.Name == old.Name,
            (_, var old) => node is not ElementNode && old is not ElementNode,
        };
        return fits ? found : null;
    }

    /// <summary>Makes an element's children known, so that <see cref="Find"/> need not search for them.</summary>
    public void ReadChildren(WrittenNode parent)
    {
        if (parent.IsRead || parent.IsEmptyTag)
        {
            return;
        }

        parent.IsRead = true;
        ListPieces(parent.TokenIndex);
        _nodes.Clear();
        _nodes.AddRange(((ElementNode)parent.Node).Nodes);
        if (_nodes.Count(node => node is ElementNode) != _pieces.Count(piece => piece.IsElement))
        {
            parent.HoldsSupplied = true;
            return;
        }

        int firstNode = 0;
        int firstPiece = 0;
        while (true)
        {
            int node = _nodes.FindIndex(firstNode, each => each is ElementNode);
            int piece = _pieces.FindIndex(firstPiece, each => each.IsElement);
            int count = (node < 0 ? _nodes.Count : node) - firstNode;
            if (count == (piece < 0 ? _pieces.Count : piece) - firstPiece)
            {
                AddLeaves(parent, firstNode, firstPiece, count);
            }

            if (node < 0)
            {
                return;
            }

            AddElement((ElementNode)_nodes[node], parent, _pieces[piece].Index);
            firstNode = node + 1;
            firstPiece = piece + 1;
        }
    }

    private Token At(int index) => _tokens.At(index, _data);

    private void ListPieces(int startTag)
    {
        _pieces.Clear();
        int textStart = At(startTag).End;
        for (int index = startTag + 1; index <= _ends[startTag]; index = _ends[index] + 1)
        {
            Token token = At(index);
            if (token.Start > textStart)
            {
                _pieces.Add(new(new(TokenKind.Broken, textStart, token.Start), index));
            }

            if (token.Kind != TokenKind.EndTag)
            {
                _pieces.Add(new(token, index));
            }

            textStart = At(_ends[index]).End;
        }
    }

    private WrittenNode AddElement(ElementNode element, WrittenNode? parent, int index)
    {
        var written = new WrittenNode(element, parent, _data, At(index), At(_ends[index])) { TokenIndex = index };
        _byPlace.TryAdd(element.Place.Unpack(), written);
        _unread.Push(written);
        return written;
    }

    /// <summary>Takes what lies between two elements: all of it, since one misfit puts the others in doubt.</summary>
    private void AddLeaves(WrittenNode parent, int firstNode, int firstPiece, int count)
    {
        for (int step = 0; step < count; step++)
        {
            if (!LeafBytes.Say(_pieces[firstPiece + step].Token.Bytes(_data), _nodes[firstNode + step]))
            {
                return;
            }
        }

        for (int step = 0; step < count; step++)
        {
            Node node = _nodes[firstNode + step];
            Token token = _pieces[firstPiece + step].Token;
            _byPlace.TryAdd(node.Place.Unpack(), new(node, parent, _data, token, token));
        }
    }

    /// <summary>A child as it is written. Text has no kind of token, and counts as a broken one.</summary>
    private readonly record struct Piece(Token Token, int Index)
    {
        public bool IsElement => Token.OpensElement;
    }
}
