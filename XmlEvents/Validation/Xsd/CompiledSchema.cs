using System.Xml;
using System.Xml.Schema;
using XmlEvents.Validation.Datatypes;
using XmlEvents.Validation.Xsd.Loading;

namespace XmlEvents.Validation.Xsd;

/// <summary>A set of schemas that compiled without an error. Nothing changes it, so all threads share it.</summary>
internal sealed class CompiledSchema(XmlSchemaSet set, SimpleTypeTable types, ConstraintTable constraints)
{
    /// <summary>
    /// The structures. Its facets and its default and fixed values are gone; the members below have them.
    /// </summary>
    public XmlSchemaSet Set => set;

    /// <summary>The type of the text of a simple type, or of a complex type with simple content; else null.</summary>
    public SimpleType? SimpleTypeOf(XmlSchemaType type) => types.Of(type);

    /// <summary>The default or fixed value of an element, or of the one that it refers to.</summary>
    public ValueConstraint? ConstraintOf(XmlSchemaElement element) => constraints.Of(element);

    /// <summary>The default or fixed value of an attribute, or else of the one that it refers to.</summary>
    public ValueConstraint? ConstraintOf(XmlSchemaAttribute attribute) => constraints.Of(attribute);

    public string DescribeUndeclaredRoot(string localName, string namespaceUri)
    {
        static string In(string uri) => uri.Length == 0 ? "no namespace" : $"the namespace {SafeText.Quote(uri, 200)}";

        XmlQualifiedName[] declared = [.. set.GlobalElements.Names.Cast<XmlQualifiedName>()];
        XmlQualifiedName[] alike = [.. declared.Where(name => name.Name == localName)];
        string expected = string.Join(
            "; ",
            (alike.Length > 0 ? alike : declared)
                .GroupBy(name => name.Namespace)
                .Take(8)
                .Select(group =>
                    $"{string.Join(", ", group.Take(5).Select(name => SafeText.Quote(name.Name)))}"
                    + $"{(group.Count() > 5 ? ", …" : "")} in {In(group.Key)}"
                )
        );
        return $"The root is {SafeText.Quote(localName)} in {In(namespaceUri)}, which the schemas do not declare, "
            + $"so nothing was checked. They declare {(expected.Length > 0 ? expected : "no element")}.";
    }
}
