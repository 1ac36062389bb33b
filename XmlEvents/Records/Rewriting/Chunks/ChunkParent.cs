using System.Text;
using XmlEvents.Input.Encodings;
using XmlEvents.Markup;

namespace XmlEvents.Records.Rewriting.Chunks;

/// <summary>An open element that holds a record, with the bytes that reopen and close it in a chunk.</summary>
internal sealed class ChunkParent
{
    /// <param name="parent">The element around it, or <see cref="None"/>.</param>
    /// <param name="opening">Its start tag and its header. The root's has the prolog before them.</param>
    /// <param name="tagStart">Where in those bytes the start tag is.</param>
    /// <param name="encoding">What the chunks are written in.</param>
    public ChunkParent(ChunkParent parent, ReadOnlySpan<byte> opening, int tagStart, OutputEncoding encoding)
    {
        Parent = parent;
        Opening = opening.ToArray();
        Closing = [.. "</"u8, .. Token.NameOf(opening[tagStart..]), (byte)'>'];
        HeldBytes = parent.HeldBytes + opening.Length;
        OpeningsLength = parent.OpeningsLength + encoding.LengthOf(Opening);
        ClosingsLength = parent.ClosingsLength + encoding.LengthOf(Closing);
    }

    private ChunkParent() => Parent = this;

    /// <summary>Stands for the outside of the root.</summary>
    public static ChunkParent None { get; } = new();

    public ChunkParent Parent { get; }

    public byte[] Opening { get; } = [];

    public byte[] Closing { get; } = [];

    /// <summary>The memory that its opening and those around it take.</summary>
    public long HeldBytes { get; }

    /// <summary>The encoded length of all that a chunk starts with, if it starts in this element.</summary>
    public long OpeningsLength { get; }

    /// <summary>The encoded length of the end tags of a chunk that ends in this element.</summary>
    public long ClosingsLength { get; }

    public string Path =>
        string.Concat(Outwards().Reverse().Select(each => "/" + Encoding.UTF8.GetString(each.Closing.AsSpan(2..^1))));

    /// <summary>This element and those around it.</summary>
    public IEnumerable<ChunkParent> Outwards()
    {
        for (ChunkParent each = this; each != None; each = each.Parent)
        {
            yield return each;
        }
    }
}
