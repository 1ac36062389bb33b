using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents;

/// <summary>Text, with its references resolved, or one CDATA section.</summary>
public sealed class TextNode : Node
{
    /// <summary>The characters that XML counts as whitespace.</summary>
    internal const string Whitespace = " \t\r\n";

    private readonly TreePage? _page;

    /// <summary>Makes a text node.</summary>
    /// <param name="value">The text itself, not markup.</param>
    /// <param name="isCData">Whether it is written as a CDATA section.</param>
    public TextNode(string value, bool isCData = false)
    {
        Value = XmlText.Check(value);
        IsCData = isCData;
    }

    internal TextNode(string value, bool isCData, object? owner, long position, PackedPlace place)
        : base(owner, position, place)
    {
        Value = value;
        IsCData = isCData;
    }

    internal TextNode(NodeRef parsed, ElementNode parent, long position)
        : this(
            parsed.Page.SharedStringAt(parsed.Row),
            parsed.Kind == RowKind.CData,
            parent,
            position,
            PackedPlace.OfRow(parsed.Row)
        ) => _page = parsed.Page;

    /// <summary>The text.</summary>
    public string Value { get; }

    /// <summary>Whether it was, and will be, written as a CDATA section.</summary>
    public bool IsCData { get; }

    private protected override TreePage? Page => _page;

    /// <summary>A copy, in the same place, with other text.</summary>
    /// <param name="value">The new text.</param>
    public TextNode WithValue(string value) => new(XmlText.Check(value), IsCData, Owner, Position, Place);

    internal static bool IsBlank(string text) => !text.AsSpan().ContainsAnyExcept(Whitespace);
}
