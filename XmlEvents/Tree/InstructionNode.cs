using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents;

/// <summary>A processing instruction.</summary>
public sealed class InstructionNode : Node
{
    /// <summary>Makes an instruction.</summary>
    /// <param name="target">Its name, which has no colon and is not "xml".</param>
    /// <param name="data">
    /// What follows the name. It cannot hold "?&gt;" or a carriage return, or start with whitespace.
    /// </param>
    public InstructionNode(string target, string data = "")
    {
        Target =
            NodeName.Parse(target, null).Prefix.Length > 0 || target.Equals("xml", StringComparison.OrdinalIgnoreCase)
                ? throw new ArgumentException(
                    "An instruction's target cannot hold a colon, or be \"xml\".",
                    nameof(target)
                )
                : target;
        Data =
            XmlText.Check(data).Contains("?>", StringComparison.Ordinal)
            || data.Contains('\r', StringComparison.Ordinal)
            || data is [' ' or '\t' or '\n', ..]
                ? throw new ArgumentException(
                    "An instruction's data cannot hold \"?>\" or a carriage return, or start with whitespace.",
                    nameof(data)
                )
                : data;
    }

    internal InstructionNode(string target, string data, object? owner, long position, PackedPlace place)
        : base(owner, position, place)
    {
        Target = target;
        Data = data;
    }

    /// <summary>The instruction's name.</summary>
    public string Target { get; }

    /// <summary>What follows the name, or empty.</summary>
    public string Data { get; }
}
