using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace XmlEvents.Markup;

/// <summary>What a piece of markup is, by its first and last bytes.</summary>
internal enum TokenKind
{
    StartTag,
    EndTag,
    EmptyTag,
    Comment,
    CData,
    Instruction,
    Doctype,

    /// <summary>
    /// A tag that a '&lt;' interrupts, or "&lt;!" before something unknown. XmlReader says what is wrong with it.
    /// </summary>
    Broken,
}

/// <summary>
/// One piece of markup, from its '&lt;' up to but not including <paramref name="End"/>. What lies between tokens is
/// text.
/// </summary>
internal readonly record struct Token(TokenKind Kind, int Start, int End)
{
    public int Length => End - Start;

    public bool OpensElement => Kind is TokenKind.StartTag or TokenKind.EmptyTag;

    /// <summary>What a message calls the token that the bytes start with.</summary>
    public static string Describe(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [_, (byte)'!', (byte)'-', ..] => "comment",
            [_, (byte)'!', (byte)'[', ..] => "CDATA section",
            [_, (byte)'!', ..] => "DOCTYPE",
            [_, (byte)'?', ..] => "processing instruction",
            _ => "tag",
        };

    /// <summary>The name in the tag that the bytes start with.</summary>
    public static ReadOnlySpan<byte> NameOf(ReadOnlySpan<byte> tag)
    {
        int start = tag is [_, (byte)'/', ..] ? 2 : 1;
        int end = start;
        if (tag.Length - start >= Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(tag[start..]);
            Vector128<byte> ends =
                Vector128.Equals(bytes, Vector128.Create((byte)'>'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'/'))
                | Vector128.LessThanOrEqual(bytes, Vector128.Create((byte)' '));
            end += BitOperations.TrailingZeroCount(ends.ExtractMostSignificantBits() | (1u << Vector128<byte>.Count));
        }

        while (end < tag.Length && !EndsName(tag[end]))
        {
            end++;
        }

        return tag[start..end];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool EndsName(byte b) => (b == '>') | (b == '/') | (b <= ' ');

    /// <summary>Whether this end tag has the name of the start tag at an offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Closes(ReadOnlySpan<byte> data, int startTag)
    {
        // Most names are short, and most end tags hold nothing else: one comparison of sixteen bytes settles those.
        int length = Length - "</>".Length;
        if (length < Vector128<byte>.Count && data.Length - Start >= 2 + Vector128<byte>.Count)
        {
            uint same = Vector128
                .Equals(Vector128.Create(data[(Start + 2)..]), Vector128.Create(data[(startTag + 1)..]))
                .ExtractMostSignificantBits();
            if (BitOperations.TrailingZeroCount(~same) >= length && EndsName(data[startTag + 1 + length]))
            {
                return true;
            }
        }

        return Name(data).SequenceEqual(NameOf(data[startTag..]));
    }

    public ReadOnlySpan<byte> Bytes(ReadOnlySpan<byte> data) => data[Start..End];

    public ReadOnlySpan<byte> Name(ReadOnlySpan<byte> data) => NameOf(Bytes(data));
}
