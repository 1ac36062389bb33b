using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>
/// The prefixes that the open elements of a walk have declared. XmlNamespaceManager would search all of them for a
/// namespace's prefix.
/// </summary>
internal sealed class PrefixStack
{
    private const int None = -1;

    private readonly List<Declaration> _declarations = [];

    // For each prefix, the index of the declaration in force.
    private readonly Dictionary<string, int> _inForce = [];

    // For each namespace, the declarations in force that give it a prefix. Null until a prefix is asked for.
    private Dictionary<string, SortedSet<int>>? _byNamespace;

    /// <summary>How many elements are open.</summary>
    public int Depth { get; private set; }

    /// <summary>The prefixes in force, each with its namespace, which may be empty.</summary>
    public IEnumerable<(string Prefix, string Uri)> InForce =>
        _inForce.Select(entry => (entry.Key, _declarations[entry.Value].Uri));

    /// <summary>What the innermost element declares.</summary>
    public IEnumerable<(string Prefix, string Uri)> Innermost
    {
        get
        {
            for (int index = _declarations.Count - 1; index >= 0 && _declarations[index].Depth == Depth; index--)
            {
                yield return (_declarations[index].Prefix, _declarations[index].Uri);
            }
        }
    }

    public void Open() => Depth++;

    public void Declare(string prefix, string uri)
    {
        int hidden = _inForce.GetValueOrDefault(prefix, None);
        _declarations.Add(new(prefix, uri, Depth, hidden));
        Replace(prefix, hidden, _declarations.Count - 1);
    }

    public void Close()
    {
        while (_declarations is [.., var last] && last.Depth == Depth)
        {
            Replace(last.Prefix, _declarations.Count - 1, last.Hidden);
            _declarations.RemoveAt(_declarations.Count - 1);
        }

        Depth--;
    }

    public string? NamespaceOf(string prefix) =>
        _inForce.TryGetValue(prefix, out int index) ? _declarations[index].Uri : null;

    public bool IsDeclaredByInnermost(string prefix) =>
        _inForce.TryGetValue(prefix, out int index) && _declarations[index].Depth == Depth;

    /// <summary>
    /// The prefix that was last declared for a namespace and still stands for it; never the empty one.
    /// </summary>
    public string? PrefixOf(string uri)
    {
        if (uri is NodeName.XmlNamespace or NodeName.XmlnsNamespace)
        {
            return uri == NodeName.XmlNamespace ? "xml" : "xmlns";
        }

        if (_byNamespace is null)
        {
            _byNamespace = [];
            foreach (int index in _inForce.Values)
            {
                PeersOf(index)?.Add(index);
            }
        }

        return _byNamespace.GetValueOrDefault(uri) is { Count: > 0 } found ? _declarations[found.Max].Prefix : null;
    }

    private void Replace(string prefix, int oldIndex, int newIndex)
    {
        PeersOf(oldIndex)?.Remove(oldIndex);
        PeersOf(newIndex)?.Add(newIndex);
        if (newIndex == None)
        {
            _inForce.Remove(prefix);
        }
        else
        {
            _inForce[prefix] = newIndex;
        }
    }

    /// <summary>The set that a declaration is in while it is in force, if there is one.</summary>
    private SortedSet<int>? PeersOf(int index)
    {
        if (_byNamespace is null || index == None || _declarations[index].Prefix.Length == 0)
        {
            return null;
        }

        string uri = _declarations[index].Uri;
        return _byNamespace.TryGetValue(uri, out SortedSet<int>? peers) ? peers : _byNamespace[uri] = [];
    }

    private readonly record struct Declaration(string Prefix, string Uri, int Depth, int Hidden);
}
