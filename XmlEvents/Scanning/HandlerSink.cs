using XmlEvents.Pipeline;
using XmlEvents.Pipeline.Trees;

namespace XmlEvents.Scanning;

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
    private TreeBuilder? _builder;

    protected HandlerSinkBase(bool seesText)
        : base(seesText ? TextMode.Chunks : TextMode.None) { }

    public ContentWish Wish { get; set; }

    protected TreeBuilder Builder => _builder ??= new();

    public override void Release() => _builder?.Release();

    protected void GrantWish(RowReader reader)
    {
        if (reader.IsStopped)
        {
            return;
        }

        if (Wish == ContentWish.Skip)
        {
            reader.Divert(Ignore);
        }
        else
        {
            Builder.Build(reader, Ancestors(reader));
        }
    }

    /// <summary>The open elements above the one that has just started, without children.</summary>
    private static ElementNode? Ancestors(RowReader reader)
    {
        ElementNode? parent = null;
        for (int depth = 1; depth < reader.At.Depth; depth++)
        {
            parent = new(
                reader.At.NameAt(depth),
                reader.At.ScopeAt(depth),
                parent ?? (object?)reader.Job.BaseUri,
                reader.At.PositionAt(depth),
                new(reader.At.PlaceAt(depth))
            );
        }

        return parent;
    }
}

/// <summary>Feeds a <see cref="SaxHandler{TState}"/>.</summary>
internal sealed class HandlerSink<TState>(SaxHandler<TState> handler, TState state) : HandlerSinkBase(handler.SeesText)
{
    private TState _state = state;

    public TState State => _state;

    public override void StartElement(RowReader reader)
    {
        Wish = ContentWish.Events;
        handler.OnStart(new(reader, this, isStart: true), ref _state);

        if (Wish != ContentWish.Events)
        {
            GrantWish(reader);
        }
    }

    public override void EndElement(RowReader reader) => handler.OnEnd(new(reader, this, isStart: false), ref _state);

    public override void Text(RowReader reader, ReadOnlySpan<byte> text, bool isFinal) =>
        handler.OnText(new(reader, text, isFinal), ref _state);

    public override void Comment(RowReader reader) => handler.OnComment(new(reader), ref _state);

    public override void Instruction(RowReader reader) => handler.OnInstruction(new(reader), ref _state);

    public override void Resume(RowReader reader)
    {
        if (Wish == ContentWish.Tree)
        {
            handler.OnTree(Builder.TakeElement(), ref _state);
        }

        EndElement(reader);
    }
}
