namespace XmlEvents;

/// <summary>What a handler wants of the content of the element that has just started.</summary>
internal enum ContentWish
{
    Events,
    Skip,
    Tree,
}

/// <summary>The part of <see cref="HandlerSink{TState}"/> that does not depend on the state's type.</summary>
internal abstract class HandlerSinkBase : ScanSink
{
    private FlatTreeBuilder? _builder;

    protected HandlerSinkBase(HandlerNeeds needs)
        : base(needs.Text ? TextMode.Chunks : TextMode.None)
    {
        Kept = needs.OpenAttributes ? new() : null;
        IgnoresAllText = !needs.Text;
        IgnoresAttributeValues = !needs.AttributeValues;
    }

    public ContentWish Wish { get; set; }

    public KeptAttributes? Kept { get; }

    protected FlatTreeBuilder Builder => _builder ??= new();

    public override void Release() => _builder?.Release();

    protected void GrantWish(NodeSource source)
    {
        if (source.IsStopped)
        {
            return;
        }

        if (Wish == ContentWish.Skip)
        {
            source.Divert(Ignore);
        }
        else
        {
            Builder.Build(source, Ancestors(source));
        }
    }

    /// <summary>The open elements above the one that has just started, without children.</summary>
    private ElementNode? Ancestors(NodeSource source)
    {
        ElementNode? parent = null;
        for (int depth = 1; depth < source.Open.Depth; depth++)
        {
            ref OpenElement open = ref source.Open[depth];
            parent = new(
                open.Name,
                Kept?.At(depth) ?? [],
                parent ?? (object?)source.Job.BaseUri,
                source.Open.PositionAt(depth),
                new(open.Place)
            );
        }

        return parent;
    }
}

/// <summary>Feeds a <see cref="SaxHandler{TState}"/>.</summary>
internal sealed class HandlerSink<TState>(SaxHandler<TState> handler, TState state) : HandlerSinkBase(handler.Needs)
{
    private TState _state = state;

    public TState State => _state;

    public override void StartElement(NodeSource source)
    {
        Wish = ContentWish.Events;
        handler.OnStart(new(source, this, isStart: true), ref _state);
        Kept?.Push(source.Attributes);
        if (Wish != ContentWish.Events)
        {
            GrantWish(source);
        }
    }

    public override void EndElement(NodeSource source)
    {
        if (Kept is not null)
        {
            handler.OnEnd(new(source, this, isStart: false), ref _state);
            Kept.Pop();
        }
    }

    public override void Text(NodeSource source, ReadOnlySpan<char> text, in TextInfo info) =>
        handler.OnText(new(source, text, in info), ref _state);

    public override void ShortText(Scanner scanner) => handler.OnText(new(scanner), ref _state);

    public override void Comment(NodeSource source) => handler.OnComment(new(source), ref _state);

    public override void Instruction(NodeSource source) => handler.OnInstruction(new(source), ref _state);

    public override void Resume(NodeSource source)
    {
        if (Wish == ContentWish.Tree)
        {
            handler.OnTree(Builder.TakeElement(), ref _state);
        }

        EndElement(source);
    }
}
