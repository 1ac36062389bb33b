using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>A prefix, with the namespace that it stands for now.</summary>
internal sealed class Prefix(string name, string? uri)
{
    public string Name => name;

    /// <summary>As the parser's name table has it, so that it can be compared by reference. Null if it is not declared.</summary>
    public string? Uri { get; set; } = uri;
}

/// <summary>A declaration of the element at a depth, and what it hides.</summary>
internal readonly record struct Binding(Prefix Prefix, string Uri, string? Hidden, int Depth);

/// <summary>The namespace declarations of a parser's open elements. They are ours, so that they can outlive a reader.</summary>
internal sealed class Bindings
{
    private readonly Stack<Binding> _all = [];
    private Dictionary<string, Prefix>? _prefixes;

    /// <summary>The prefix of elements that have none.</summary>
    public Prefix Default { get; } = new("", "");

    /// <summary>The depth of the innermost element that declares any, or 0.</summary>
    public int Depth => _all.TryPeek(out Binding last) ? last.Depth : 0;

    public Prefix PrefixOf(string name)
    {
        if (name.Length == 0)
        {
            return Default;
        }

        _prefixes ??= new()
        {
            ["xml"] = new("xml", NodeName.XmlNamespace),
            ["xmlns"] = new("xmlns", NodeName.XmlnsNamespace),
        };
        return _prefixes.TryGetValue(name, out Prefix? prefix) ? prefix : _prefixes[name] = new(name, null);
    }

    public void Add(Prefix prefix, string uri, int depth)
    {
        _all.Push(new(prefix, uri, prefix.Uri, depth));
        prefix.Uri = uri;
    }

    /// <summary>Ends the declarations of the elements below a depth.</summary>
    /// <param name="depth">The depth.</param>
    /// <param name="ended">Receives them, the latest first.</param>
    public void CloseDownTo(int depth, Stack<Binding>? ended = null)
    {
        while (Depth > depth)
        {
            Binding last = _all.Pop();
            last.Prefix.Uri = last.Hidden;
            ended?.Push(last);
        }
    }
}
