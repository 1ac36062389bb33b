using XmlEvents.Tree;

namespace XmlEvents;

/// <summary>A comment.</summary>
public sealed class CommentNode : Node
{
    /// <summary>Makes a comment.</summary>
    /// <param name="value">Its text, which cannot hold "--" or a carriage return, or end in '-'.</param>
    public CommentNode(string value) =>
        Value =
            XmlText.Check(value).Contains("--", StringComparison.Ordinal)
            || value.EndsWith('-')
            || value.Contains('\r', StringComparison.Ordinal)
                ? throw new ArgumentException(
                    "A comment cannot hold \"--\" or a carriage return, or end in '-'.",
                    nameof(value)
                )
                : value;

    internal CommentNode(string value, object? owner, long position, PackedPlace place)
        : base(owner, position, place) => Value = value;

    /// <summary>The text between the comment's delimiters.</summary>
    public string Value { get; }
}
