using System.Runtime.CompilerServices;
using System.Xml;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>Gives the same <see cref="NodeName"/> each time that a reader reports the same name.</summary>
internal sealed class NodeNames(NameList all)
{
    private RecentTable<Entry> _recent = new();

    /// <summary>The name of the element or attribute that the reader is on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NodeName Current(XmlReader reader)
    {
        string localName = reader.LocalName;
        string uri = reader.NamespaceURI;

        // Even an undeclared prefix has a namespace here.
        string prefix = uri.Length == 0 ? "" : reader.Prefix;
        ref Entry recent = ref _recent[(uint)RuntimeHelpers.GetHashCode(localName)];
        if (
            ReferenceEquals(recent.LocalName, localName)
            && ReferenceEquals(recent.Uri, uri)
            && ReferenceEquals(recent.Prefix, prefix)
        )
        {
            return recent.Name;
        }

        NodeName name = all.Get(prefix, localName, NamespaceScopes.Reported(uri));
        recent = new(localName, prefix, uri, name);
        _recent.CountMiss();
        return name;
    }

    private readonly record struct Entry(string LocalName, string Prefix, string Uri, NodeName Name);
}
