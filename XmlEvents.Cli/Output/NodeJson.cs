using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary>Writes nodes as JSON that keeps everything: order, mixed content, comments and instructions.</summary>
internal static class NodeJson
{
    private const int Piece = 1 << 16;

    public static void Write(Utf8JsonWriter json, Node top)
    {
        var open = new Stack<(IReadOnlyList<Node> Nodes, int Next)>([([top], 0)]);
        while (open.TryPop(out (IReadOnlyList<Node> Nodes, int Next) level))
        {
            if (level.Next < level.Nodes.Count)
            {
                open.Push((level.Nodes, level.Next + 1));
                if (Start(json, level.Nodes[level.Next]) is { } children)
                {
                    open.Push((children, 0));
                }
            }
            else if (open.Count > 0)
            {
                json.WriteEndArray();
                json.WriteEndObject();
            }

            FlushIfLarge(json);
        }
    }

    public static void WriteNamespace(Utf8JsonWriter json, string namespaceUri) =>
        json.WriteString("namespace", namespaceUri.Length == 0 ? null : namespaceUri);

    public static void WriteAttributes(Utf8JsonWriter json, IEnumerable<AttributeNode> attributes)
    {
        json.WriteStartArray("attributes");
        foreach (AttributeNode attribute in attributes)
        {
            WriteAttribute(json, attribute.Name, attribute.Value);
        }

        json.WriteEndArray();
    }

    public static void WriteAttribute(Utf8JsonWriter json, string name, string value)
    {
        json.WriteStartArray();
        json.WriteStringValue(name);
        json.WriteStringValue(value);
        json.WriteEndArray();
    }

    /// <summary>Writes a leaf whole. Of any other node it writes the start, and returns the children.</summary>
    private static IReadOnlyList<Node>? Start(Utf8JsonWriter json, Node node)
    {
        json.WriteStartObject();
        switch (node)
        {
            case DocumentNode document:
                json.WriteStartArray("document");
                return document.Nodes;
            case ElementNode element:
                json.WriteString("element", element.Name);
                WriteNamespace(json, element.NamespaceUri);
                WriteAttributes(json, element.Attributes);
                json.WriteStartArray("children");
                return element.Nodes;
            case TextNode text:
                WriteText(json, text.Utf8);
                break;
            case CommentNode comment:
                json.WriteString("comment", comment.Value);
                break;
            case InstructionNode instruction:
                json.WriteString("pi", instruction.Target);
                json.WriteString("data", instruction.Data);
                break;
        }

        json.WriteEndObject();
        return null;
    }

    // Text has no size limit, and one JSON value written at once has.
    private static void WriteText(Utf8JsonWriter json, ReadOnlySpan<byte> text)
    {
        json.WritePropertyName("text");
        for (; text.Length > Piece; text = text[Piece..])
        {
            json.WriteStringValueSegment(text[..Piece], isFinalSegment: false);
            FlushIfLarge(json);
        }

        json.WriteStringValueSegment(text, isFinalSegment: true);
    }

    private static void FlushIfLarge(Utf8JsonWriter json)
    {
        if (json.BytesPending > Piece)
        {
            json.Flush();
        }
    }
}
