namespace XmlEvents;

/// <summary>A general or a parameter entity.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Value">
/// An internal general entity's content as markup, with the entities inside it expanded; an internal parameter entity's
/// replacement text; otherwise null. </param>
/// <param name="SystemId">An external entity's identifier.</param>
/// <param name="PublicId">An external entity's public identifier, if it has one.</param>
/// <param name="Notation">An unparsed entity's notation.</param>
public sealed record EntityRule(
    string Name,
    string? Value,
    string? SystemId = null,
    string? PublicId = null,
    string? Notation = null
);

/// <summary>A notation.</summary>
/// <param name="Name">Its name.</param>
/// <param name="SystemId">Its identifier, if it has one.</param>
/// <param name="PublicId">Its public identifier, if it has one.</param>
public sealed record NotationRule(string Name, string? SystemId, string? PublicId);

/// <summary>What a DTD declares for an element.</summary>
/// <param name="Name">Its name as written.</param>
/// <param name="Content">
/// Its content model, such as <c>EMPTY</c> or <c>(a,b*)</c>; null if only attributes are declared.
/// </param>
/// <param name="Attributes">Its attributes, in the order of their declarations.</param>
public sealed record ElementRule(string Name, string? Content, IReadOnlyList<AttributeRule> Attributes);

/// <summary>An attribute that a DTD declares.</summary>
/// <param name="Name">Its name as written.</param>
/// <param name="Type">Its type, such as <c>CDATA</c>, <c>ID</c> or <c>(yes|no)</c>.</param>
/// <param name="Default">Its default or fixed value, if it has one.</param>
/// <param name="IsRequired">Whether every element must have it.</param>
/// <param name="IsFixed">Whether it can have no value but the default.</param>
public sealed record AttributeRule(string Name, string Type, string? Default, bool IsRequired, bool IsFixed);

/// <summary>The value of an attribute of the type ID, with the element that has it.</summary>
/// <param name="Value">The id.</param>
/// <param name="ElementName">The element's name as written.</param>
/// <param name="SourceName">Its document.</param>
/// <param name="Line">The line of its start tag.</param>
/// <param name="Column">The column of its start tag.</param>
public sealed record IdRule(string Value, string ElementName, string SourceName, long Line, long Column);
