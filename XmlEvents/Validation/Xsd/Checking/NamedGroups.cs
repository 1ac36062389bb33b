using System.Xml;
using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>Finds the group that a reference names, as it was written. A schema set has no table of them.</summary>
internal sealed class NamedGroups
{
    private readonly Dictionary<XmlQualifiedName, XmlSchemaGroup> _groups = [];
    private readonly Dictionary<XmlQualifiedName, XmlSchemaAttributeGroup> _attributeGroups = [];

    public NamedGroups(XmlSchemaSet set)
    {
        // A schema's tables hold what it includes. If a redefined schema is named too, the redefinition wins.
        foreach (XmlSchema schema in set.Schemas())
        {
            foreach (XmlSchemaGroup group in schema.Groups.Values)
            {
                Add(_groups, group.QualifiedName, group);
            }

            foreach (XmlSchemaAttributeGroup group in schema.AttributeGroups.Values)
            {
                Add(_attributeGroups, group.QualifiedName, group);
            }
        }
    }

    /// <summary>
    /// The target namespace for what a type holds. Its wildcards cannot tell, because a schema that is included into
    /// two namespaces has only one copy of them.
    /// </summary>
    public static string TargetNamespaceOf(XmlSchemaType type) => Enclosing<XmlSchema>(type)?.TargetNamespace ?? "";

    public XmlSchemaGroup Find(XmlSchemaGroupRef reference) =>
        Enclosing<XmlSchemaGroup>(reference) is { Parent: XmlSchemaRedefine redefine } around
        && around.QualifiedName == reference.RefName
        && Enclosing<XmlSchemaElement>(reference) is null
            ? Original(redefine, around.Name) ?? throw new InvalidOperationException("A redefined group is missing.")
            : _groups[reference.RefName];

    public XmlSchemaAttributeGroup Find(XmlSchemaAttributeGroupRef reference) =>
        reference.Parent is XmlSchemaAttributeGroup { RedefinedAttributeGroup: { } original }
        && original.QualifiedName == reference.RefName
            ? original
            : _attributeGroups[reference.RefName];

    /// <summary>The nearest ancestor of a kind in the schema's document, or null.</summary>
    private static T? Enclosing<T>(XmlSchemaObject item)
        where T : XmlSchemaObject
    {
        XmlSchemaObject? ancestor = item.Parent;
        while (ancestor is not (null or T))
        {
            ancestor = ancestor.Parent;
        }

        return ancestor as T;
    }

    private static void Add<T>(Dictionary<XmlQualifiedName, T> table, XmlQualifiedName name, T group)
        where T : XmlSchemaObject
    {
        if (!table.TryGetValue(name, out T? known) || known.Parent is not XmlSchemaRedefine)
        {
            table[name] = group;
        }
    }

    /// <summary>The group that a redefinition replaces: the nearest of its name in the redefined files.</summary>
    private static XmlSchemaGroup? Original(XmlSchemaRedefine redefine, string? name)
    {
        HashSet<XmlSchemaObject?> seen = [redefine.Parent];
        var pending = new Queue<XmlSchema?>([redefine.Schema]);
        while (pending.TryDequeue(out XmlSchema? schema))
        {
            if (schema is null || !seen.Add(schema))
            {
                continue;
            }

            XmlSchemaGroup? found = schema
                .Includes.OfType<XmlSchemaRedefine>()
                .SelectMany(inner => inner.Items.OfType<XmlSchemaGroup>())
                .Concat(schema.Items.OfType<XmlSchemaGroup>())
                .FirstOrDefault(group => group.Name == name);
            if (found is not null)
            {
                return found;
            }

            foreach (XmlSchemaExternal external in schema.Includes)
            {
                pending.Enqueue(external is XmlSchemaImport ? null : external.Schema);
            }
        }

        return null;
    }
}
