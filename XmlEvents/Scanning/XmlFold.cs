using XmlEvents.Query;
using XmlEvents.Tree;

namespace XmlEvents;

/// <summary>
/// xmerl's callback module: a bottom-up fold with a function for each tag. Each function gets the values of its
/// element's children, and returns the element's own. Set it up first; then any number of scans may use it at once.
/// </summary>
/// <typeparam name="TState">What every function may read and replace.</typeparam>
/// <typeparam name="TValue">What the functions return.</typeparam>
public sealed class XmlFold<TState, TValue>
{
    private readonly Dictionary<string, Func<FoldStep<TState, TValue>, TValue>> _byTag = [];

    // The tags that are selectors, in the order in which they were first set.
    private readonly OrderedDictionary<string, Selector> _selectors = [];

    // This fold, and then its ancestors, depth first.
    private readonly XmlFold<TState, TValue>[] _searchOrder;
    private Func<FoldStep<TState, TValue>, TValue>? _anyElement;
    private Func<FoldStep<TState, TValue>, TValue>? _text;

    /// <summary>
    /// Makes a fold that inherits from others. They are searched depth first, and a tag's function in any beats every
    /// fallback.
    /// </summary>
    /// <param name="parents">The folds to inherit from. Reaching one twice is an error.</param>
    public XmlFold(params IEnumerable<XmlFold<TState, TValue>> parents)
    {
        _searchOrder = [this, .. parents.SelectMany(parent => parent._searchOrder)];
        if (_searchOrder.Distinct().Count() < _searchOrder.Length)
        {
            throw new ArgumentException("A fold cannot inherit from the same fold twice.", nameof(parents));
        }
    }

    internal Func<FoldStep<TState, TValue>, TValue>? TextFunction =>
        Array.Find(_searchOrder, fold => fold._text is not null)?._text;

    /// <summary>Sets the function for the elements of a name.</summary>
    /// <param name="tag">
    /// The name as written, with its prefix. Or a selector such as <c>{uri}b</c>, <c>a|b</c> or <c>a/b</c>: within one
    /// fold, a name beats every selector, and the first selector that matches beats the others.
    /// </param>
    /// <param name="function">Returns the element's value.</param>
    /// <returns>This fold.</returns>
    /// <exception cref="ArgumentException">The tag is a selector that cannot be understood.</exception>
    public XmlFold<TState, TValue> On(string tag, Func<FoldStep<TState, TValue>, TValue> function)
    {
        ArgumentNullException.ThrowIfNull(tag);
        ArgumentNullException.ThrowIfNull(function);
        if (tag.StartsWith('{') || NamePath.IsPath(tag))
        {
            _selectors[tag] = SelectorOf(tag);
        }

        _byTag[tag] = function;
        return this;
    }

    /// <summary>
    /// Sets the function for elements that have none of their own. Without it, such an element is an error.
    /// </summary>
    /// <inheritdoc cref="On" path="/param[@name='function']|/returns"/>
    public XmlFold<TState, TValue> OnElement(Func<FoldStep<TState, TValue>, TValue> function)
    {
        _anyElement = function ?? throw new ArgumentNullException(nameof(function));
        return this;
    }

    /// <summary>
    /// Sets the function for text and CDATA. Without it, text has no value. Comments and instructions never have one.
    /// </summary>
    /// <param name="function">Returns the text's value.</param>
    /// <returns>This fold.</returns>
    public XmlFold<TState, TValue> OnText(Func<FoldStep<TState, TValue>, TValue> function)
    {
        _text = function ?? throw new ArgumentNullException(nameof(function));
        return this;
    }

    /// <param name="tag">The name whose function is wanted.</param>
    /// <param name="element">What selectors are tried on, or null for none.</param>
    internal Func<FoldStep<TState, TValue>, TValue>? FunctionFor(string tag, ElementNode? element)
    {
        Func<FoldStep<TState, TValue>, TValue>? fallback = null;
        foreach (XmlFold<TState, TValue> fold in _searchOrder)
        {
            if (fold._byTag.TryGetValue(tag, out Func<FoldStep<TState, TValue>, TValue>? function))
            {
                return function;
            }

            for (int index = 0; element is not null && index < fold._selectors.Count; index++)
            {
                (string text, Selector selector) = fold._selectors.GetAt(index);
                if (selector.Takes(element))
                {
                    return fold._byTag[text];
                }
            }

            fallback ??= fold._anyElement;
        }

        return fallback;
    }

    private static Selector SelectorOf(string tag)
    {
        try
        {
            return SelectorParser.Parse(tag);
        }
        catch (XmlScanException e)
        {
            throw new ArgumentException(e.Problem.Message, nameof(tag), e);
        }
    }
}
