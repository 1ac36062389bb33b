using XmlEvents.Pipeline;
using XmlEvents.Pipeline.Trees;
using XmlEvents.Tree;

namespace XmlEvents.Scanning;

/// <summary>
/// Runs an <see cref="XmlFold{TState, TValue}"/> in place of the accumulate callback: values are kept, and nodes are
/// not.
/// </summary>
internal sealed class FoldSink<TState, TValue>(XmlFold<TState, TValue> fold, TState state, ScanContext context)
    : CallbackTreeBuilder
{
    // The values so far of each open element's children. The bottom list gets the root's.
    private readonly Stack<List<TValue>> _values = new([
        [],
    ]);
    private readonly Func<FoldStep<TState, TValue>, TValue>? _textFunction = fold.TextFunction;

    public TState State { get; set; } = state;

    public TValue? Value => _values.Peek().FirstOrDefault();

    public override void StartElement(RowReader reader)
    {
        _values.Push([]);
        base.StartElement(reader);
    }

    public Func<FoldStep<TState, TValue>, TValue> FunctionFor(string tag, ElementNode element, bool isAlias) =>
        fold.FunctionFor(tag, isAlias ? null : element)
        ?? throw new XmlScanException(
            new(
                XmlErrorCode.InvalidContent,
                $"The fold has no function for {SafeText.Quote(tag)}. Add one with On, or a fallback with OnElement.",
                context.SourceName,
                element.Line,
                element.Column,
                element.Path
            )
        );

    /// <summary>The values of trees that a caller made.</summary>
    public List<TValue> Fold(IEnumerable<Node> nodes)
    {
        var values = new Stack<List<TValue>>([
            [],
        ]);
        foreach ((Node node, bool isEnd) in nodes.SelectMany(node => TreeWalk.Of(node)))
        {
            if (node is ElementNode && !isEnd)
            {
                values.Push([]);
            }
            else
            {
                Step(node, isEnd ? values.Pop() : [], values.Peek());
            }
        }

        return values.Pop();
    }

    protected override void Keep(RowReader reader, Node original, Node? hooked, SiblingList siblings)
    {
        List<TValue> children = original is ElementNode ? _values.Pop() : [];
        if (hooked is ElementNode { NodeCount: > 0 } filled)
        {
            children.AddRange(Fold(filled.Nodes));
        }

        Step(hooked, children, _values.Peek());
    }

    private void Step(Node? node, List<TValue> children, List<TValue> siblings)
    {
        (FoldStep<TState, TValue>? step, Func<FoldStep<TState, TValue>, TValue>? function) = node switch
        {
            ElementNode element => (
                new FoldStep<TState, TValue>(this, element, "", children),
                FunctionFor(element.Name, element, isAlias: false)
            ),
            TextNode { Parent: { } parent } text => (new(this, parent, text.Value, []), _textFunction),
            _ => (null, null),
        };
        if (step is not null && function is not null && function(step) is var value && !step.IsDropped)
        {
            siblings.Add(value);
        }
    }
}
