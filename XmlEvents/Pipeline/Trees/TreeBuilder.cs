using XmlEvents.Tree;

namespace XmlEvents.Pipeline.Trees;

/// <summary>Builds trees that no callback watches, as rows. Only the top nodes get their objects here.</summary>
internal sealed class TreeBuilder : TreeSink
{
    private readonly TreeWriter _writer = new();

    // The comments and instructions around a document's root, and the root among them.
    private List<Node>? _topNodes;
    private ElementNode? _element;

    public override TreeWriter Tree => _writer;

    private List<Node> Around => _topNodes ??= _element is null ? [] : [_element];

    private long NextPosition => TopPosition + (_topNodes?.Count ?? 0);

    public override void StartElement(RowReader reader) => _writer.StartElement(reader.At);

    public override void EndElement(RowReader reader)
    {
        _writer.EndElement(reader.At);
        if (!_writer.IsOpen)
        {
            NodeRef top = _writer.Finish(reader.At);
            _element = CreateTop(top.Name, null, NextPosition, PackedPlace.OfRow(top.Row));
            _element.View(top);
            top.Page.Top = _element;
            _topNodes?.Add(_element);
        }
    }

    public override void Text(RowReader reader, ReadOnlySpan<byte> text, bool isFinal)
    {
        if (reader.JoinedText is { } joined)
        {
            _writer.AddText(reader.At, joined);
        }
        else
        {
            _writer.AddLeaf(reader.At);
        }
    }

    public override void Comment(RowReader reader)
    {
        if (_writer.IsOpen)
        {
            _writer.AddLeaf(reader.At);
        }
        else
        {
            Around.Add(CreateComment(reader, null, NextPosition));
        }
    }

    public override void Instruction(RowReader reader)
    {
        if (_writer.IsOpen)
        {
            _writer.AddLeaf(reader.At);
        }
        else
        {
            Around.Add(CreateInstruction(reader, null, NextPosition));
        }
    }

    public override void LeaveBlock(RowReader reader) => _writer.LeaveBlock(reader.At);

    public override ElementNode TakeElement()
    {
        ElementNode element = _element!;
        _element = null;
        return element;
    }

    public override Node[] TopNodes() => _topNodes?.ToArray() ?? [_element!];

    public override void Abandon(int depth)
    {
        _writer.Clear();
        _element = null;
    }

    public override void Release() => _writer.Release();
}
