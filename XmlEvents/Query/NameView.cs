using System.Xml.Schema;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Query;

/// <summary>
/// The name of an element or an attribute as a table's column identifies it: by namespace, whatever the prefix.
/// </summary>
internal readonly struct NameView(NodeName name)
{
    public NodeName Whole => name;

    /// <summary>With its prefix.</summary>
    public string Written => name.Name;

    /// <summary>Empty for none, and for a prefix that is not declared.</summary>
    public string Namespace => name.NamespaceUri ?? "";

    /// <summary>What tells it from the other names of its namespace. An undeclared prefix is part of that.</summary>
    public string Local => Namespace.Length == 0 ? name.Name : name.LocalName;

    public bool DeclaresNamespace => name.DeclaredPrefix is not null;

    /// <summary>Whether it is an attribute such as xsi:nil.</summary>
    public bool IsInstance(string local) => name.LocalName == local && name.NamespaceUri == XmlSchema.InstanceNamespace;
}
