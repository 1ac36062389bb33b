using System.Xml;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>Lets one XmlReader use its parser's <see cref="Bindings"/>.</summary>
/// <param name="names">The reader's name table.</param>
/// <param name="bindings">The declarations.</param>
/// <param name="depth">How many elements are open where the reader starts.</param>
/// <param name="isLenient">
/// Whether an undeclared prefix is accepted, by answering for it with a namespace that no document can declare.
/// </param>
internal sealed class NamespaceScopes(XmlNameTable names, Bindings bindings, int depth, bool isLenient)
    : XmlNamespaceManager(names)
{
    // Each prefix gets its own, so that p:a and q:a stay different attributes.
    private const char Undeclared = '\0';

    /// <summary>Set while the reader is shown start tags whose declarations are already there.</summary>
    public bool IsFrozen { get; set; }

    /// <summary>The namespace as nodes report it: empty for an undeclared prefix.</summary>
    public static string Reported(string namespaceUri) => namespaceUri.StartsWith(Undeclared) ? "" : namespaceUri;

    public override string? LookupNamespace(string prefix) =>
        bindings.PrefixOf(prefix).Uri ?? (isLenient ? NameTable!.Add(Undeclared + prefix) : null);

    public override void AddNamespace(string prefix, string uri)
    {
        if (prefix is "xml" or "xmlns")
        {
            // The base class refuses any change of these.
            base.AddNamespace(prefix, uri);
        }
        else if (!IsFrozen)
        {
            bindings.Add(bindings.PrefixOf(prefix), uri, depth);
        }
    }

    public override void PushScope() => depth += IsFrozen ? 0 : 1;

    public override bool PopScope()
    {
        depth -= IsFrozen ? 0 : 1;
        bindings.CloseDownTo(depth);
        return true;
    }
}
