using System.Xml;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>The prefixes in force. They are ours and not the reader's, so that they can outlive it.</summary>
/// <param name="names">The reader's name table.</param>
/// <param name="isLenient">
/// Whether an undeclared prefix is accepted, by answering for it with a namespace that no document can declare.
/// </param>
internal sealed class NamespaceScopes(XmlNameTable names, bool isLenient) : XmlNamespaceManager(names)
{
    // Each prefix gets its own, so that p:a and q:a stay different attributes.
    private const char Undeclared = '\0';

    private int _depth;

    /// <summary>Set while a new reader is shown start tags whose scopes are already here.</summary>
    public bool IsFrozen { get; set; }

    /// <summary>The namespace as nodes report it: empty for an undeclared prefix.</summary>
    public static string Reported(string namespaceUri) => namespaceUri.StartsWith(Undeclared) ? "" : namespaceUri;

    public override string? LookupNamespace(string prefix) =>
        base.LookupNamespace(prefix) ?? (isLenient ? NameTable!.Add(Undeclared + prefix) : null);

    public override void AddNamespace(string prefix, string uri)
    {
        if (!IsFrozen)
        {
            base.AddNamespace(prefix, uri);
        }
    }

    public override void PushScope()
    {
        if (!IsFrozen)
        {
            _depth++;
            base.PushScope();
        }
    }

    public override bool PopScope()
    {
        if (IsFrozen)
        {
            return true;
        }

        _depth--;
        return base.PopScope();
    }

    /// <summary>Keeps only so many scopes, the outermost.</summary>
    public void PopTo(int depth)
    {
        while (_depth > depth)
        {
            PopScope();
        }
    }
}
