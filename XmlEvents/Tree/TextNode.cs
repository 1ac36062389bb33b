using System.Text;
using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents;

/// <summary>Text, with its references resolved, or one CDATA section.</summary>
public sealed class TextNode : Node
{
    /// <summary>The characters that XML counts as whitespace.</summary>
    internal const string Whitespace = " \t\r\n";

    private readonly TreePage? _page;
    private readonly int _row;
    private string? _value;

    /// <summary>Makes a text node.</summary>
    /// <param name="value">The text itself, not markup.</param>
    /// <param name="isCData">Whether it is written as a CDATA section.</param>
    public TextNode(string value, bool isCData = false)
    {
        _value = XmlText.Check(value);
        IsCData = isCData;
    }

    internal TextNode(string value, bool isCData, object? owner, long position, PackedPlace place)
        : base(owner, position, place)
    {
        _value = value;
        IsCData = isCData;
    }

    internal TextNode(NodeRef parsed, ElementNode parent, long position)
        : base(parent, position, PackedPlace.OfRow(parsed.Row))
    {
        _page = parsed.Page;
        _row = parsed.Row;
        IsCData = parsed.Kind == RowKind.CData;
    }

    /// <summary>The text.</summary>
    public string Value => _value ??= _page!.SharedStringAt(_row);

    /// <summary>Whether it was, and will be, written as a CDATA section.</summary>
    public bool IsCData { get; }

    /// <summary>The text as UTF-8. That of a parsed tree is not copied.</summary>
    internal ReadOnlySpan<byte> Utf8 => _page is null ? Encoding.UTF8.GetBytes(Value) : _page.ValueAt(_row);

    private protected override TreePage? Page => _page;

    /// <summary>A copy, in the same place, with other text.</summary>
    /// <param name="value">The new text.</param>
    public TextNode WithValue(string value) => new(XmlText.Check(value), IsCData, Owner, Position, Place);

    internal static bool IsBlank(string text) => !text.AsSpan().ContainsAnyExcept(Whitespace);
}
