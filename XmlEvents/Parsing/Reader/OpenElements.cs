using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader;

/// <summary>The elements that a parser is inside, for its messages and for the next reader. Depth 0 is the document.</summary>
internal sealed class OpenElements
{
    private (NodeName Name, Place Place)[] _open = new (NodeName, Place)[16];

    public int Depth { get; private set; }

    /// <summary>Whether a top-level element has started.</summary>
    public bool HasRoot { get; set; }

    /// <summary>How many of the outermost elements have stayed open since this was last set.</summary>
    public int Undisturbed { get; set; }

    public (NodeName Name, Place Place) Top => _open[Depth];

    /// <summary>The path of the top element, or empty outside the root.</summary>
    public string Path => string.Concat(_open[1..(Depth + 1)].Select(element => "/" + element.Name.Name));

    public (NodeName Name, Place Place) this[int depth] => _open[depth];

    public void Push(NodeName name, Place place)
    {
        if (Depth + 1 == _open.Length)
        {
            Array.Resize(ref _open, 2 * _open.Length);
        }

        _open[++Depth] = (name, place);
        HasRoot = true;
    }

    public void Pop() => PopTo(Depth - 1);

    public void PopTo(int depth)
    {
        Depth = Math.Min(Depth, depth);
        Undisturbed = Math.Min(Undisturbed, Depth);
    }
}
