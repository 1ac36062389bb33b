using XmlEvents.Parsing.Rows;
using XmlEvents.Query;
using XmlEvents.Tree;

namespace XmlEvents.Pipeline.Trees;

/// <summary>Makes the object of a tree's top element, for those who want a subclass there.</summary>
internal delegate ElementNode ElementFactory(
    NodeName name,
    AttributeData[]? attributes,
    object? owner,
    long position,
    PackedPlace place
);

/// <summary>A sink that builds nodes: a whole document's, or those of one element after another.</summary>
internal abstract class TreeSink() : ScanSink(TextMode.Whole)
{
    /// <summary>The parent of the top nodes, or the document's address.</summary>
    protected object? TopOwner { get; private set; }

    /// <summary>The position of the first top node.</summary>
    protected long TopPosition { get; private set; } = 1;

    /// <summary>Makes top elements; by default plain ones.</summary>
    public ElementFactory? TopFactory { get; init; }

    /// <summary>The builder of rows, unless a callback must see the nodes.</summary>
    public static TreeSink For(ScannerOptions options, ElementFactory? topFactory = null) =>
        options.HasNodeCallbacks
            ? new CallbackTreeBuilder { TopFactory = topFactory }
            : new TreeBuilder { TopFactory = topFactory };

    /// <summary>An element without its children, to stand above a tree that is built alone.</summary>
    public static AncestorNode Ancestor(RowReader reader, ElementNode? parent) =>
        new(
            reader.At.Name,
            reader.At.AttributesAt(reader.At.Depth),
            parent ?? (object?)reader.Job.BaseUri,
            reader.At.PositionAt(reader.At.Depth),
            new(reader.At.Place),
            reader.Job.Context.SourceName
        );

    /// <summary>Takes over the element that has just started, as the child of one that was not built here.</summary>
    public void Build(RowReader reader, ElementNode? parent)
    {
        TopOwner = parent ?? (object?)reader.Job.BaseUri;
        TopPosition = reader.At.PositionAt(reader.At.Depth);
        reader.Divert(this);
    }

    public override void StartDocument(RowReader reader, Place place) => TopOwner = reader.Job.BaseUri;

    /// <summary>Hands over the finished top element, as the callbacks left it, or null if they left none.</summary>
    public abstract ElementNode? TakeElement();

    /// <summary>All the top nodes: a document's root with its comments and instructions.</summary>
    public abstract Node[] TopNodes();

    protected ElementNode CreateTop(NodeName name, AttributeData[]? attributes, long position, PackedPlace place) =>
        TopFactory?.Invoke(name, attributes, TopOwner, position, place)
        ?? new(name, attributes, TopOwner, position, place);

    protected CommentNode CreateComment(RowReader reader, ElementNode? parent, long position) =>
        new(reader.Value, parent ?? TopOwner, position, new(reader.Place));

    protected InstructionNode CreateInstruction(RowReader reader, ElementNode? parent, long position) =>
        new(reader.Target, reader.Value, parent ?? TopOwner, position, new(reader.Place));
}
