using System.Text;

namespace XmlEvents.Markup;

/// <summary>
/// A start tag as it was written, with those that are open around it. Tags never change, so any number of points in a
/// document share their ancestors.
/// </summary>
/// <param name="bytes">The tag.</param>
/// <param name="place">Where it starts.</param>
/// <param name="position">Its number among its sibling elements.</param>
/// <param name="parent">The tag around it, or null for a root.</param>
internal sealed class OpenTag(byte[] bytes, Place place, long position, OpenTag? parent)
{
    public byte[] Bytes => bytes;

    public Place Place => place;

    public long Position => position;

    public OpenTag? Parent => parent;

    /// <summary>1 for a root.</summary>
    public int Depth { get; } = DepthOf(parent) + 1;

    /// <summary>The bytes of this tag and of all around it.</summary>
    public long ChainLength { get; } = bytes.Length + (parent?.ChainLength ?? 0);

    public string Name => Encoding.UTF8.GetString(Token.NameOf(bytes));

    public static int DepthOf(OpenTag? tag) => tag?.Depth ?? 0;

    /// <summary>The tag itself, or the one around it that is at a smaller depth.</summary>
    public static OpenTag? UpTo(OpenTag? tag, int depth)
    {
        while (tag?.Depth > depth)
        {
            tag = tag.Parent;
        }

        return tag;
    }

    /// <summary>The tags from the one inside <paramref name="outer"/> down to <paramref name="innermost"/>.</summary>
    public static OpenTag[] Chain(OpenTag? innermost, OpenTag? outer = null)
    {
        var chain = new OpenTag[DepthOf(innermost) - DepthOf(outer)];
        for (int index = chain.Length - 1; index >= 0; index--)
        {
            chain[index] = innermost!;
            innermost = innermost!.Parent;
        }

        return chain;
    }

    /// <summary>The innermost tag that is, or is around, both.</summary>
    public static OpenTag? Common(OpenTag? one, OpenTag? other)
    {
        one = UpTo(one, DepthOf(other));
        other = UpTo(other, DepthOf(one));
        while (one != other)
        {
            one = one!.Parent;
            other = other!.Parent;
        }

        return one;
    }

    public static string PathOf(OpenTag? innermost) => string.Concat(Chain(innermost).Select(tag => "/" + tag.Name));
}
