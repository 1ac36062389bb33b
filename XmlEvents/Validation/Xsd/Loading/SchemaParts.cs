using System.Xml;
using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>Walks System.Xml's model of a schema as it was written.</summary>
internal static class SchemaParts
{
    /// <summary>A part and all that it holds, in the order of the file.</summary>
    public static IEnumerable<XmlSchemaObject> Within(XmlSchemaObject root)
    {
        var pending = new Stack<XmlSchemaObject>([root]);
        while (pending.TryPop(out XmlSchemaObject? part))
        {
            yield return part;
            foreach (XmlSchemaObject child in Children(part).Reverse())
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>The schemas with all that they include, import and redefine, each once and the nearest first.</summary>
    public static List<XmlSchema> Reached(IEnumerable<XmlSchema> roots, bool followsImports = true)
    {
        HashSet<XmlSchema> seen = [];
        List<XmlSchema> schemas = [.. roots.Where(seen.Add)];
        for (int i = 0; i < schemas.Count; i++)
        {
            schemas.AddRange(
                schemas[i]
                    .Includes.Cast<XmlSchemaExternal>()
                    .Where(external => followsImports || external is not XmlSchemaImport)
                    .Select(external => external.Schema)
                    .OfType<XmlSchema>()
                    .Where(seen.Add)
            );
        }

        return schemas;
    }

    /// <summary>What a type or group inside a redefine replaces; else null. System.Xml keeps that to itself.</summary>
    public static T? Redefined<T>(T part, Func<T, XmlQualifiedName> nameOf)
        where T : XmlSchemaObject
    {
        if (part.Parent is not XmlSchemaRedefine { Schema: { } original })
        {
            return null;
        }

        return Reached([original], followsImports: false)
            .SelectMany(schema =>
                schema.Includes.OfType<XmlSchemaRedefine>().SelectMany(Children).Concat(Children(schema))
            )
            .OfType<T>()
            .FirstOrDefault(other => other != part && nameOf(other) == nameOf(part));
    }

    public static IEnumerable<XmlSchemaObject> Children(XmlSchemaObject part)
    {
        XmlSchemaObject?[] children = part switch
        {
            XmlSchema schema => [.. schema.Includes, .. schema.Items],
            XmlSchemaRedefine redefine => [.. redefine.Items],
            XmlSchemaElement element => [element.SchemaType],
            XmlSchemaAttribute attribute => [attribute.SchemaType],
            XmlSchemaAttributeGroup group => [.. group.Attributes],
            XmlSchemaGroup group => [group.Particle],
            XmlSchemaGroupBase particles => [.. particles.Items],
            XmlSchemaComplexType type => [type.ContentModel, type.Particle, .. type.Attributes],
            XmlSchemaContentModel model => [model.Content],
            XmlSchemaComplexContentExtension content => [content.Particle, .. content.Attributes],
            XmlSchemaComplexContentRestriction content => [content.Particle, .. content.Attributes],
            XmlSchemaSimpleContentExtension content => [.. content.Attributes],
            XmlSchemaSimpleContentRestriction content => [content.BaseType, .. content.Attributes],
            XmlSchemaSimpleType type => [type.Content],
            XmlSchemaSimpleTypeRestriction restriction => [restriction.BaseType],
            XmlSchemaSimpleTypeList list => [list.ItemType],
            XmlSchemaSimpleTypeUnion union => [.. union.BaseTypes],
            _ => [],
        };
        return children.OfType<XmlSchemaObject>();
    }
}
