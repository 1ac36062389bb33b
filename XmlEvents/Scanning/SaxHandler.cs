namespace XmlEvents;

/// <summary>
/// Receives a document's nodes as they are read. Override what you need. No node is built, and no string
/// that is not asked for; an argument is good only during the call that it is given to.
/// </summary>
/// <typeparam name="TState">
/// What the handler carries through the document. A handler that keeps everything there can serve many scans at once.
/// </typeparam>
public abstract class SaxHandler<TState>
{
    private delegate void Callback<in TNode>(TNode node, ref TState state)
        where TNode : allows ref struct;

    private bool? _seesText;

    /// <summary>Whether it has a method of its own for text or for trees. If not, no text is joined for it.</summary>
    internal bool SeesText => _seesText ??= IsOverridden<SaxText>(OnText) || IsOverridden<ElementNode>(OnTree);

    /// <summary>An element starts. This is the only time when its attributes can be listed.</summary>
    /// <param name="element">The element.</param>
    /// <param name="state">The state, to read or replace.</param>
    public virtual void OnStart(SaxElement element, ref TState state) { }

    /// <summary>An element ends; also an empty one, a skipped one, and one read as a tree.</summary>
    /// <param name="element">The element, with the place of its start tag, and its attributes by name.</param>
    /// <param name="state">The state, to read or replace.</param>
    public virtual void OnEnd(SaxElement element, ref TState state) { }

    /// <summary>Text or a CDATA section. One longer than 16,384 characters comes in chunks.</summary>
    /// <param name="text">The text, or one chunk of it.</param>
    /// <param name="state">The state, to read or replace.</param>
    public virtual void OnText(SaxText text, ref TState state) { }

    /// <summary>A comment.</summary>
    /// <param name="comment">The comment.</param>
    /// <param name="state">The state, to read or replace.</param>
    public virtual void OnComment(SaxComment comment, ref TState state) { }

    /// <summary>A processing instruction.</summary>
    /// <param name="instruction">The instruction.</param>
    /// <param name="state">The state, to read or replace.</param>
    public virtual void OnInstruction(SaxInstruction instruction, ref TState state) { }

    /// <summary>
    /// The tree that <see cref="SaxElement.ReadAsTree"/> asked for, just before the element's <see cref="OnEnd"/>.
    /// </summary>
    /// <param name="tree">
    /// The element, which may be kept. Its ancestors have their names and attributes, and no children.
    /// </param>
    /// <param name="state">The state, to read or replace.</param>
    public virtual void OnTree(ElementNode tree, ref TState state) { }

    private static bool IsOverridden<TNode>(Callback<TNode> callback)
        where TNode : allows ref struct => callback.Method.DeclaringType != typeof(SaxHandler<TState>);
}
