using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>How an element is checked, as its parent's content model has it.</summary>
/// <param name="Declaration">Null under a wildcard that skips, or that finds none.</param>
/// <param name="Processing">What becomes of the element if it has no declaration.</param>
internal readonly record struct ChildRule(
    SchemaElement? Declaration,
    XmlSchemaContentProcessing Processing = XmlSchemaContentProcessing.Strict
)
{
    public static ChildRule Skip => new(null, XmlSchemaContentProcessing.Skip);
}
