using System.Xml;

namespace XmlEvents.Validation.Datatypes;

/// <summary>The default or fixed value of an element or attribute.</summary>
/// <param name="Text">As the schema wrote it.</param>
/// <param name="IsFixed">Whether no other value is allowed.</param>
/// <param name="Namespaces">The schema's prefixes at that place.</param>
/// <param name="Value">Its value in the declared type; null if that has no simple content.</param>
internal sealed record ValueConstraint(string Text, bool IsFixed, IXmlNamespaceResolver Namespaces, SimpleValue? Value);
