namespace XmlEvents;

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

    /// <summary>What is fed the element that is built.</summary>
    protected virtual ScanSink ElementSink => this;

    /// <summary>The flat builder, unless a callback must see the nodes.</summary>
    public static TreeSink For(ScannerOptions options, ElementFactory? topFactory = null) =>
        options.HasNodeCallbacks
            ? new CallbackTreeBuilder { TopFactory = topFactory }
            : new FlatTreeBuilder { TopFactory = topFactory };

    /// <summary>An element without its children, to stand above a tree that is built alone.</summary>
    public static AncestorNode Ancestor(NodeSource source, ElementNode? parent) =>
        new(
            source.Open.Top.Name,
            source.Attributes.ToArray(),
            parent ?? (object?)source.Job.BaseUri,
            source.Open.PositionAt(source.Open.Depth),
            new(source.Open.Top.Place),
            source.Job.Context.SourceName
        );

    /// <summary>Takes over the element that has just started, as the child of one that was not built here.</summary>
    public void Build(NodeSource source, ElementNode? parent)
    {
        TopOwner = parent ?? (object?)source.Job.BaseUri;
        TopPosition = source.Open.PositionAt(source.Open.Depth);
        source.Divert(ElementSink);
    }

    public override void StartDocument(Scanner scanner) => StartDocument(scanner.Job);

    public void StartDocument(ScanJob job) => TopOwner = job.BaseUri;

    /// <summary>Hands over the finished top element, as the callbacks left it, or null if they left none.</summary>
    public abstract ElementNode? TakeElement();

    /// <summary>All the top nodes: a document's root with its comments and instructions.</summary>
    public abstract Node[] TopNodes();

    protected ElementNode CreateTop(NodeName name, AttributeData[]? attributes, long position, PackedPlace place) =>
        TopFactory?.Invoke(name, attributes, TopOwner, position, place)
        ?? new(name, attributes, TopOwner, position, place);

    protected CommentNode CreateComment(NodeSource source, ElementNode? parent, long position) =>
        new(source.Value, parent ?? TopOwner, position, new(source.NodePlace("<!--".Length)));

    protected InstructionNode CreateInstruction(NodeSource source, ElementNode? parent, long position) =>
        new(source.Target, source.Value, parent ?? TopOwner, position, new(source.NodePlace("<?".Length)));
}
