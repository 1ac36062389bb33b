namespace XmlEvents.Parsing.Rows;

/// <summary>An element's attributes, as a path's conditions ask for them.</summary>
internal interface IAttributeLookup
{
    /// <summary>The value of the attribute with a written or an expanded name, or null.</summary>
    string? Find(string name);
}
