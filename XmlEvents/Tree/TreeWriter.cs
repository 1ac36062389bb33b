using System.Runtime.CompilerServices;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>
/// Makes the pages of one tree after another. It copies rows and their bytes from a parser's blocks, and links the
/// elements.
/// </summary>
internal sealed class TreeWriter
{
    // A row has sixteen bits for an element's links.
    private const int FullRows = 1 << 16;
    private const int FullBytes = 1 << 20;

    private readonly RowWriter _rows = new();
    private readonly ByteWindow _bytes = new();
    private readonly List<TreePage> _pages = [];
    private ElementLinks[] _links = [];
    private int _linkCount;

    // For each open element: its id, the index of its page and of its links there, and its row in the parser's block.
    private (int Id, int Page, int Links, int Source)[] _open = new (int, int, int, int)[8];
    private int _depth;

    // How many children the innermost open element has had.
    private int _children;

    // Of the page that is being written: the id of its first row, the place and the distance of its first byte.
    private int _firstId;
    private Place _place;
    private long _distance;
    private NameList? _names;

    // The distance of the tree's first byte.
    private long _treeDistance;

    // Whether the parser's current block has given the page a row, and the first of its bytes that is not yet copied.
    private bool _isInBlock;
    private int _copied;

    // What an offset in that block must be moved by.
    private int _shift;

    /// <summary>Whether a tree has been begun and its top element has not ended.</summary>
    public bool IsOpen => _depth > 0;

    private int NextId => _firstId + _rows.Count;

    /// <summary>The names, attributes and text of an element that was constructed or changed, as rows.</summary>
    public static NodeRef Flatten(ElementNode top)
    {
        var writer = new TreeWriter();
        foreach ((Node node, bool isEnd) in TreeWalk.Of(top))
        {
            if (isEnd)
            {
                writer.Close(endTag: 0);
            }
            else
            {
                writer.AddConstructed(node);
            }
        }

        NodeRef flat = writer.Finish();
        writer.Release();
        return flat;
    }

    /// <summary>Opens the element that has just started.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StartElement(RowCursor at)
    {
        Prepare(at);
        Open(_rows.CopyOf(at.Block, at.Row, _shift));
        TagAttributes attributes = at.Attributes;
        for (int index = 0; index < attributes.Count; index++)
        {
            _rows.Add(
                attributes.RowOf(index) is >= 0 and var row
                    ? _rows.CopyOf(at.Block, row, _shift)
                    : _rows.WithValue(
                        RowKind.Attribute,
                        attributes.NameAt(index),
                        0,
                        0,
                        attributes.ValueAt(index),
                        null
                    )
            );
        }
    }

    /// <summary>Closes the element that ends at the current row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndElement(RowCursor at) => Close(at.Distance(at.Block.StartOf(at.Row)) - _treeDistance);

    /// <summary>Adds the text, the CDATA section, the comment or the instruction at the current row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLeaf(RowCursor at)
    {
        Prepare(at);
        _rows.Add(_rows.CopyOf(at.Block, at.Row, _shift));
        _children++;
    }

    /// <summary>
    /// Copies tags and whole texts, from a row of the cursor's block on, with no look at each by the cursor. It stops at
    /// any other row, at the end of an element that it did not open, and before the block's last row.
    /// </summary>
    /// <returns>The row at which it stopped. The cursor is inside the elements that are open there.</returns>
    public int CopyRows(RowCursor at, int row)
    {
        RowWriter block = at.Block;
        int floor = _depth;
        if (floor == 0 || !_isInBlock)
        {
            return row;
        }

        Row[] rows = block.Rows;
        int shift = _shift;
        long toTree = at.Distance(0) - _treeDistance;
        int limit = Math.Min(block.Count - 1, row + FullRows - _rows.Count);
        for (; row < limit; row++)
        {
            RowKind kind = rows[row].Kind;
            if (kind == RowKind.Text && rows[row + 1].Kind <= RowKind.Element)
            {
                _rows.Add(_rows.CopyOf(block, row, shift));
                _children++;
            }
            else if (kind == RowKind.End && _depth > floor)
            {
                Close(toTree + block.StartOf(row));
            }
            else if (
                kind == RowKind.Element
                && block.ContentAfter(row) is var content
                && content < limit
                && (content == row + 1 || at.Attributes.Shows(block.NameAt(content - 1)))
            )
            {
                Open(_rows.CopyOf(block, row, shift), row);
                while (row + 1 < content)
                {
                    _rows.Add(_rows.CopyOf(block, ++row, shift));
                }
            }
            else
            {
                break;
            }
        }

        for (int depth = floor; depth < _depth; depth++)
        {
            at.Row = _open[depth].Source;
            at.Push();
        }

        return row;
    }

    /// <summary>Adds a text that was joined from rows before the current one, and takes its value.</summary>
    public void AddText(RowCursor at, TextRun text)
    {
        // A long value gets a page of its own, which takes over its array.
        bool isLong = text.Length >= FullBytes;
        if (isLong && _rows.Count > 0)
        {
            EndPage(at, at.Block.StartOf(at.Row));
        }

        Prepare(at);
        int valueStart = _rows.ValuesLength;
        if (isLong)
        {
            _rows.UseValues(text.TakeArray());
        }
        else
        {
            _rows.AppendValue(text.Span);
        }

        (long start, long length) = text.Written;
        _rows.Add(_rows.WithValue(RowKind.Text, null, (int)(start - _distance), (int)length, valueStart, text.Origin));
        _children++;
        if (isLong)
        {
            EndPage(at, at.Block.StartOf(at.Row));
        }
    }

    /// <summary>Copies the rest of the parser's block, which is about to go.</summary>
    public void LeaveBlock(RowCursor at)
    {
        if (_rows.Count == 0)
        {
            return;
        }

        CopyBytes(at, at.Block.End);
        if (_bytes.Length + _rows.ValuesLength >= FullBytes || at.Block.IsRepaired)
        {
            EndPage();
        }
    }

    /// <summary>Ends the tree, whose top element ends at the current row, and gives that.</summary>
    public NodeRef Finish(RowCursor at)
    {
        CopyBytes(at, at.Block.EndOf(at.Row));
        return Finish();
    }

    /// <summary>Gives up the tree that is being written.</summary>
    public void Clear()
    {
        ClearPage();
        _pages.Clear();
        _firstId = 0;
        _depth = 0;
        _children = 0;
    }

    /// <summary>Gives its arrays back. It takes new ones if it is used again.</summary>
    public void Release()
    {
        Clear();
        _rows.Release();
        _bytes.Release();
        _links = PooledArrays.Return(_links);
    }

    private NodeRef Finish()
    {
        if (_rows.Count > 0)
        {
            EndPage();
        }

        TreePage first = _pages[0];
        if (_pages.Count > 1)
        {
            TreePage[] all = [.. _pages];
            _pages.ForEach(page => page.Pages = all);
        }

        Clear();
        return new(first, 0);
    }

    private void AddConstructed(Node node)
    {
        if (_rows.Count >= FullRows)
        {
            EndPage();
        }

        if (node is TextNode text)
        {
            _rows.Add(_rows.WithValue(RowKind.Text, null, 0, 0, text.Value, null));
            _children++;
        }
        else if (node is ElementNode element)
        {
            Open(_rows.WithValue(RowKind.Element, element.NodeName, 0, 0, "", null));
            foreach ((NodeName name, string value) in element.AttributeData)
            {
                _rows.Add(_rows.WithValue(RowKind.Attribute, name, 0, 0, value, null));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Open(Row row, int source = 0)
    {
        if (_linkCount == _links.Length)
        {
            _links = PooledArrays.Grow(_links, _linkCount, 1);
        }

        if (_depth == _open.Length)
        {
            Array.Resize(ref _open, 2 * _depth);
        }

        ref ElementLinks links = ref _links[_linkCount];
        links.Parent = _depth == 0 ? -1 : _open[_depth - 1].Id;
        links.Position = _children + 1;
        _open[_depth++] = (NextId, _pages.Count, _linkCount, source);
        _rows.Add(row.WithLength(_linkCount++));
        _children = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Close(long endTag)
    {
        (_, int page, int index, _) = _open[--_depth];
        ref ElementLinks links = ref page == _pages.Count ? ref _links[index] : ref _pages[page].Links[index];
        links.End = NextId;
        links.Children = _children;
        links.EndTag = (int)endTag;
        _children = links.Position;
    }

    /// <summary>Makes the page ready for the current row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prepare(RowCursor at)
    {
        if (!_isInBlock || _rows.Count >= FullRows)
        {
            EnterBlock(at);
        }
    }

    private void EnterBlock(RowCursor at)
    {
        RowWriter block = at.Block;
        int start = block.StartOf(at.Row);
        if (_rows.Count >= FullRows || (_rows.Count > 0 && block.NameList != _names))
        {
            EndPage(at, start);
        }

        _copied = _rows.Count == 0 ? start : block.First;
        _shift = _bytes.Length - _copied;
        _isInBlock = true;
        if (_rows.Count == 0)
        {
            _names = block.NameList;
            _place = block.PlaceOf(start);
            _distance = at.Distance(start);
            _treeDistance = _pages.Count == 0 ? _distance : _treeDistance;
        }
    }

    private void CopyBytes(RowCursor at, int end)
    {
        _bytes.Append(at.Block.Bytes.AsSpan((_isInBlock ? _copied : at.Block.First)..end));
        _isInBlock = false;
    }

    private void EndPage(RowCursor at, int end)
    {
        CopyBytes(at, end);
        EndPage();
    }

    private void EndPage()
    {
        if (NextId > int.MaxValue / 16 * 15)
        {
            throw new Fault(
                XmlErrorCode.LimitExceeded,
                "An element has too many nodes for one tree. Read it as records."
            );
        }

        _rows.Finish(0, _names);
        _pages.Add(
            new(_rows, _bytes.Span, _place, _links.AsSpan(0, _linkCount))
            {
                FirstId = _firstId,
                Offset = _distance - _treeDistance,
            }
        );
        _firstId = NextId;
        ClearPage();
    }

    private void ClearPage()
    {
        _rows.Clear();
        _bytes.Truncate(0);
        _linkCount = 0;
        _isInBlock = false;
    }
}
