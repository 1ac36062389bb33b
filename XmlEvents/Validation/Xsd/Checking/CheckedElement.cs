using System.Xml.Schema;
using XmlEvents.Parsing.Rows;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>What a check knows of an open element. One object serves all the elements at a depth.</summary>
internal sealed class CheckedElement(ChildMatcher children)
{
    public ChildMatcher Children => children;

    public NodeName Name { get; set; } = null!;

    public ElementType Type { get; set; } = null!;

    public ValueConstraint? Constraint { get; set; }

    public bool IsNil { get; set; }

    /// <summary>Whether its text is gathered, to be checked at its end.</summary>
    public bool KeepsText { get; set; }

    /// <summary>Whether text that it may not hold has been reported.</summary>
    public bool HasWrongText { get; set; }

    /// <summary>Whether a child was out of place.</summary>
    public bool HasWrongChild { get; set; }

    /// <summary>What it may hold: that of its type, unless it is nil.</summary>
    public XmlSchemaContentType Content => IsNil ? XmlSchemaContentType.Empty : Type.Content;

    public bool HasContentModel => Content is XmlSchemaContentType.ElementOnly or XmlSchemaContentType.Mixed;

    /// <summary>Mixed content with a fixed value may have none.</summary>
    public bool MayHaveChildren => HasContentModel && !KeepsText;
}
