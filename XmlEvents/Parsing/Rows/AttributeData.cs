namespace XmlEvents.Parsing.Rows;

/// <summary>How an element keeps an attribute. It points to no parent, so elements can share their lists.</summary>
internal readonly record struct AttributeData(NodeName Name, string Value);
