using XmlEvents.Scanning;

namespace XmlEvents;

/// <summary>
/// What a function of an <see cref="XmlFold{TState, TValue}"/> is given: one finished element, or one text.
/// </summary>
/// <typeparam name="TState">The fold's state.</typeparam>
/// <typeparam name="TValue">What the fold's functions return.</typeparam>
public sealed class FoldStep<TState, TValue>
{
    private readonly FoldSink<TState, TValue> _sink;
    private HashSet<string>? _aliases;

    internal FoldStep(FoldSink<TState, TValue> sink, ElementNode element, string text, IReadOnlyList<TValue> children)
    {
        _sink = sink;
        Element = element;
        Text = text;
        Children = children;
    }

    /// <summary>
    /// The element, with its attributes and ancestors but no children. For text, the element that holds it.
    /// </summary>
    public ElementNode Element { get; }

    /// <summary>The text; empty for an element.</summary>
    public string Text { get; }

    /// <summary>The values of the element's children, in order, without those that were dropped.</summary>
    public IReadOnlyList<TValue> Children { get; }

    /// <summary>The fold's state.</summary>
    public TState State
    {
        get => _sink.State;
        set => _sink.State = value;
    }

    internal bool IsDropped { get; private set; }

    /// <summary>
    /// Gives the parent no value for this node. Return its result. Dropping each record, once it is in the state, keeps
    /// memory flat.
    /// </summary>
    public TValue Drop()
    {
        IsDropped = true;
        return default!;
    }

    /// <summary>Runs another tag's function on this element, as xmerl's <c>#xml-alias#</c> does.</summary>
    /// <param name="tag">The name whose function to run.</param>
    /// <exception cref="InvalidOperationException">The aliases run in a circle.</exception>
    public TValue As(string tag)
    {
        if (!(_aliases ??= []).Add(tag))
        {
            throw new InvalidOperationException($"The fold's aliases run in a circle through {SafeText.Quote(tag)}.");
        }

        TValue value = _sink.FunctionFor(tag, Element, isAlias: true)(this);
        _aliases.Remove(tag);
        return value;
    }

    /// <summary>Runs other content through the same fold, as xmerl's <c>#xml-redefine#</c> does.</summary>
    /// <param name="content">The nodes to fold, as if they were this element's children.</param>
    /// <returns>Their values.</returns>
    public IReadOnlyList<TValue> Fold(params IEnumerable<Node> content) => _sink.Fold(Element.WithNodes(content).Nodes);
}
