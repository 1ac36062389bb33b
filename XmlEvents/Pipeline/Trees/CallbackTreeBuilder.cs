using XmlEvents.Markup;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Pipeline.Trees;

/// <summary>
/// Builds nodes one by one, and passes each through the event, hook and accumulate callbacks in xmerl's order.
/// </summary>
internal class CallbackTreeBuilder : TreeSink
{
    private readonly Stack<SiblingList> _open = [];
    private SiblingList? _top;
    private ElementNode? _topElement;

    /// <summary>Whether nodes are forgotten once the callbacks have seen them.</summary>
    public bool KeepsNothing { get; init; }

    private SiblingList Siblings =>
        _open.TryPeek(out SiblingList? siblings) ? siblings : _top ??= new(null, TopPosition);

    public override void StartDocument(RowReader reader, Place place)
    {
        base.StartDocument(reader, place);
        Raise(reader, ScanPhase.Started, ScanItem.Document, null, place);
    }

    public override void EndDocument(RowReader reader, Place place) =>
        Raise(reader, ScanPhase.Ended, ScanItem.Document, null, place);

    public override void Declaration(RowReader reader)
    {
        RowBlock block = reader.At.Block;
        var tag = new TagLexer(block.Bytes.AsSpan(0, block.EndOf(reader.At.Row)), block.StartOf(reader.At.Row));
        string data = reader.Value["<?xml".Length..^"?>".Length].Trim().ReplaceLineEndings("\n");
        var declaration = new InstructionNode("xml", data, TopOwner, 0, new(reader.Place));
        for (long position = 1; tag.MoveNext(); position++)
        {
            if (!tag.Name.SequenceEqual("version"u8))
            {
                Place place = block.PlaceOf(tag.NameStart);
                AttributeData setting = new(
                    new("", XmlText.Decode(tag.Name), ""),
                    XmlText.Decode(tag.Value).ToLowerInvariant()
                );
                Raise(
                    reader,
                    ScanPhase.Ended,
                    ScanItem.Attribute,
                    new AttributeNode(setting, null, position, new(place)),
                    place
                );
            }
        }

        Raise(reader, ScanPhase.Ended, ScanItem.Declaration, declaration, declaration.Place.Unpack());
    }

    public override void StartElement(RowReader reader)
    {
        RowCursor open = reader.At;
        AttributeData[] attributes = reader.At.Attributes.ToArray();
        ElementNode element = Siblings.Parent is { } parent
            ? new(open.Name, attributes, parent, Siblings.NextPosition, new(open.Place))
            : CreateTop(open.Name, attributes, Siblings.NextPosition, new(open.Place));
        _open.Push(new(element, 1));
        if (reader.Options.Event is null)
        {
            return;
        }

        // The element itself is about to get its children, and a node that a callback holds must never change.
        var bare = (ElementNode)element.MovedTo(element.Parent ?? TopOwner, element.Position);
        Raise(reader, ScanPhase.Started, ScanItem.Element, bare, element.Place.Unpack());
        for (int i = 0; i < bare.AttributeData.Length && !bare.AttributeData[i].Name.IsDefault; i++)
        {
            Raise(reader, ScanPhase.Ended, ScanItem.Attribute, bare.AttributeAt(i), reader.At.Attributes.PlaceAt(i));
        }
    }

    public override void EndElement(RowReader reader)
    {
        SiblingList children = _open.Pop();
        ElementNode element = children.Parent!;
        element.Finish([.. children]);
        Raise(reader, ScanPhase.Ended, ScanItem.Element, element, element.Place.Unpack());
        Node? hooked = Hook(reader, element);
        _topElement = _open.Count == 0 ? hooked as ElementNode : null;
        Offer(reader, element, hooked);
    }

    public override void Text(RowReader reader, ReadOnlySpan<byte> text, bool isFinal)
    {
        Place place = reader.Place;
        var node = new TextNode(
            XmlText.Decode(text),
            reader.IsCData,
            Siblings.Parent,
            Siblings.NextPosition,
            new(place)
        );
        Raise(reader, ScanPhase.Started, ScanItem.Text, null, place);
        Node? hooked = Hook(reader, node);
        Raise(reader, ScanPhase.Ended, ScanItem.Text, hooked, place);
        Offer(reader, node, hooked);
    }

    public override void Comment(RowReader reader)
    {
        CommentNode comment = CreateComment(reader, Siblings.Parent, Siblings.NextPosition);
        Raise(reader, ScanPhase.Started, ScanItem.Comment, null, comment.Place.Unpack());
        Raise(reader, ScanPhase.Ended, ScanItem.Comment, comment, comment.Place.Unpack());
        Offer(reader, comment, Hook(reader, comment));
    }

    public override void Instruction(RowReader reader)
    {
        InstructionNode instruction = CreateInstruction(reader, Siblings.Parent, Siblings.NextPosition);
        Raise(reader, ScanPhase.Ended, ScanItem.Instruction, instruction, instruction.Place.Unpack());
        Offer(reader, instruction, Hook(reader, instruction));
    }

    public override ElementNode? TakeElement()
    {
        ElementNode? element = _topElement;
        _top = null;
        _topElement = null;
        return element;
    }

    public override Node[] TopNodes() => [.. Siblings];

    public override void Abandon(int depth)
    {
        _open.Clear();
        TakeElement();
    }

    /// <summary>
    /// Decides what becomes of a node that the hook has seen; <paramref name="hooked"/> is null if the hook dropped it.
    /// </summary>
    protected virtual void Keep(RowReader reader, Node original, Node? hooked, SiblingList siblings)
    {
        if (hooked is null || KeepsNothing)
        {
            return;
        }

        bool isRoot = siblings.Parent is null && original is ElementNode;
        if (reader.Options.Accumulate is { } accumulate && !isRoot)
        {
            accumulate(hooked, siblings, reader.Job.Context);
        }
        else
        {
            siblings.Add(hooked);
        }
    }

    private static void Raise(RowReader reader, ScanPhase phase, ScanItem item, Node? node, Place place)
    {
        reader.Job.Context.Place = place;
        reader.Options.Event?.Invoke(new(phase, item, node, place.Line, place.Column), reader.Job.Context);
    }

    private Node? Hook(RowReader reader, Node node)
    {
        Node? hooked = reader.Options.Hook is { } hook ? hook(node, reader.Job.Context) : node;
        object? owner = Siblings.Parent ?? TopOwner;
        return hooked is null || (hooked.IsOwnedBy(owner) && hooked.Position == node.Position)
            ? hooked
            : hooked.MovedTo(owner, node.Position);
    }

    private void Offer(RowReader reader, Node original, Node? hooked)
    {
        Siblings.NextPosition++;
        Keep(reader, original, hooked, Siblings);
    }
}
