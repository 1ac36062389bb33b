namespace XmlEvents;

/// <summary>Whether an item begins or is complete.</summary>
public enum ScanPhase
{
    /// <summary>The item begins.</summary>
    Started,

    /// <summary>The item is complete.</summary>
    Ended,
}

/// <summary>What a <see cref="ScanEvent"/> is about.</summary>
public enum ScanItem
{
    /// <summary>The document: started first of all, and ended last. There is no node.</summary>
    Document,

    /// <summary>
    /// The XML declaration, as an <see cref="InstructionNode"/>: ended only, after its encoding and standalone
    /// attributes.
    /// </summary>
    Declaration,

    /// <summary>An element: started without children, then its attributes, and ended with them.</summary>
    Element,

    /// <summary>A written attribute: ended only.</summary>
    Attribute,

    /// <summary>Text or CDATA: started without a node, and ended with what the hook made of it.</summary>
    Text,

    /// <summary>A comment: started without a node, and ended with it.</summary>
    Comment,

    /// <summary>A processing instruction: ended only.</summary>
    Instruction,
}

/// <summary>What the <see cref="ScannerOptions.Event"/> callback is told.</summary>
/// <param name="Phase">Whether the item begins or is complete.</param>
/// <param name="Item">What kind of item it is.</param>
/// <param name="Node">The item, where <see cref="ScanItem"/> says that there is a node.</param>
/// <param name="Line">The line where the item starts; for the document's end, the last line.</param>
/// <param name="Column">The column that goes with the line.</param>
public readonly record struct ScanEvent(ScanPhase Phase, ScanItem Item, Node? Node, long Line, long Column);
