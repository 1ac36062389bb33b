using System.Text;

namespace XmlEvents;

/// <summary>Checks that some well-formed bytes are those of a text, a comment or an instruction.</summary>
internal static class LeafBytes
{
    public static bool Say(ReadOnlySpan<byte> bytes, Node leaf) =>
        leaf switch
        {
            TextNode { IsCData: true } text => bytes.StartsWith("<![CDATA["u8) && AreLiteral(bytes[9..^3], text.Value),
            TextNode text => bytes[0] != '<' && AreText(bytes, text.Value),
            CommentNode comment => bytes.StartsWith("<!--"u8) && AreLiteral(bytes[4..^3], comment.Value),
            _ => bytes.StartsWith("<?"u8),
        };

    private static bool AreLiteral(ReadOnlySpan<byte> bytes, string value) =>
        Ascii.Equals(bytes, value) || Decode(bytes) == value;

    private static bool AreText(ReadOnlySpan<byte> bytes, ReadOnlySpan<char> value)
    {
        if (!bytes.Contains((byte)'&') && Ascii.Equals(bytes, value))
        {
            return true;
        }

        ReadOnlySpan<char> rest = Decode(bytes);
        int at;
        while ((at = rest.IndexOf('&')) >= 0)
        {
            ReadOnlySpan<char> reference = NameRules.ReferenceIn(rest[at..]);
            string? meaning = reference.StartsWith('#')
                ? NameRules.CharacterOf(reference)
                : NameRules.Predefined(reference)?.ToString();
            if (!value.StartsWith(rest[..at]))
            {
                return false;
            }

            // The entity gave no node of its own, so all that it holds is in this text.
            if (meaning is null)
            {
                return true;
            }

            if (!value[at..].StartsWith(meaning))
            {
                return false;
            }

            value = value[(at + meaning.Length)..];
            rest = rest[(at + reference.Length + "&;".Length)..];
        }

        return rest.SequenceEqual(value);
    }

    private static string Decode(ReadOnlySpan<byte> bytes) =>
        Encoding.UTF8.GetString(bytes).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
}
