using System.Diagnostics.CodeAnalysis;
using System.Xml.Serialization;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Rows;
using XmlEvents.Query;
using XmlEvents.Records.Resuming;
using XmlEvents.Tree;
using XmlEvents.Tree.Bridges;

namespace XmlEvents;

/// <summary>
/// A selected element. Its ancestors keep their names, attributes and prefixes, and have no children but those that
/// <see cref="RecordOptions.Keep"/> names.
/// </summary>
public sealed class RecordNode : ElementNode
{
    private Bookmark? _bookmark;

    internal RecordNode(NodeName name, AttributeData[]? attributes, object? owner, long position, PackedPlace place)
        : base(name, attributes, owner, position, place) { }

    /// <summary>
    /// The record's number in its document, from 1, also in a part or after resuming. Callbacks, which run earlier,
    /// see 0.
    /// </summary>
    public long Number { get; private set; }

    /// <summary>
    /// The name of the source that the record is from, such as <c>a.zip!/d/c.xml</c>. Callbacks, which run earlier, see
    /// an empty one.
    /// </summary>
    public string SourceName => _bookmark?.SourceName ?? "";

    /// <summary>Where to resume so that the next record is the one after this.</summary>
    /// <exception cref="InvalidOperationException">
    /// It is asked for in a callback, before the record has its number.
    /// </exception>
    public RecordCheckpoint Checkpoint =>
        new(
            _bookmark ?? throw new InvalidOperationException("A record has no checkpoint until it is delivered."),
            Number
        );

    internal override string? KnownSource => _bookmark?.SourceName ?? base.KnownSource;

    /// <summary>What the schemas that it was checked against say of its document; null if there were none.</summary>
    internal DeclaredType? DocumentType { get; set; }

    /// <summary>Its document's DTD, if there is one and the document is being copied.</summary>
    internal Dtd? Dtd { get; set; }

    /// <summary>What selected it, if that can also match inside it.</summary>
    internal Selector? Selector { get; set; }

    /// <summary>Reads the record with <see cref="XmlSerializer"/>, whatever root name the type asks for.</summary>
    /// <typeparam name="T">A type that XmlSerializer can read.</typeparam>
    /// <exception cref="XmlScanException">A value does not fit its member's type.</exception>
    [RequiresUnreferencedCode(SerializerBridge.NeedsReflection)]
    [RequiresDynamicCode(SerializerBridge.NeedsReflection)]
    public T? Deserialize<T>()
    {
        XmlSerializer serializer = SerializerBridge.For<T>(this);
        try
        {
            return SerializerBridge.Deserialize<T>(serializer, this);
        }
        catch (InvalidOperationException e)
        {
            string message = $"Record {Number} cannot be read as {typeof(T).Name}: {(e.InnerException ?? e).Message}";
            throw new XmlScanException(new(XmlErrorCode.InvalidValue, message, SourceName, Line, Column, Path), e)
            {
                Detail = FaultDetail.UnreadableRecord,
            };
        }
    }

    /// <summary>The record for what a hook returned.</summary>
    internal static RecordNode From(ElementNode element)
    {
        if (element is RecordNode record)
        {
            return record;
        }

        record = new(element.NodeName, element.AttributeData, element.Parent, element.Position, element.Place);
        record.ShareContent(element);
        return record;
    }

    /// <inheritdoc cref="Selector.FirstInside"/>
    internal ElementNode? FirstNested() => Selector?.FirstInside(this);

    internal void Deliver(long number, Bookmark bookmark)
    {
        Number = number;
        _bookmark = bookmark;
    }
}
