using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace XmlEvents.Cli;

/// <summary>The documents that one of several runs takes. A document's share depends on its name alone.</summary>
internal sealed record Share(uint Number, uint Count)
{
    /// <param name="part">K/N, or null for all documents.</param>
    public static Share Parse(string? part) =>
        (part ?? "1/1").Split('/') is [var k, var n]
        && uint.TryParse(k, CultureInfo.InvariantCulture, out uint number)
        && uint.TryParse(n, CultureInfo.InvariantCulture, out uint count)
        && count >= 1
        && number <= count
            ? new(number, count)
            : throw new UsageException($"--part takes K/N with K from 0 to N, such as 3/8, not '{part}'.");

    public bool Takes(string name) =>
        Count == 1
        || BinaryPrimitives.ReadUInt64BigEndian(
            Sha256.Of(Encoding.UTF8.GetBytes(name.Replace(Path.DirectorySeparatorChar, '/')))
        ) % Count
            == Number % Count;
}
