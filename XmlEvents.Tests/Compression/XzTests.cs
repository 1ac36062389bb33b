using System.Security.Cryptography;
using static XmlEvents.Tests.Inputs;
using static XmlEvents.Tests.Packed;

namespace XmlEvents.Tests;

/// <summary>The fixtures are what xz makes of the texts here, with the flags that stand beside their names.</summary>
[TestClass]
public sealed class XzTests
{
    private static readonly byte[] Text = Utf8(Catalog(300));

    [TestMethod]
    [DataRow("none")] // -C none
    [DataRow("crc32")] // -C crc32
    [DataRow("sha256")] // -C sha256
    [DataRow("blocks")] // -T2 --block-size=2000
    [DataRow("positions")] // --lzma2=lc=1,lp=3,pb=4
    [DataRow("level9")] // -9
    public void ReadsWhatXzWrites(string name) => AreSame(Text, Unpack("xz", Fixture(name)));

    // --lzma2=dict=4KiB,lp=1
    [TestMethod]
    public void ReadsFarMoreThanItsDictionary() =>
        AreSame([.. Utf8(Times(Catalog(100), 2000)), .. Text], Unpack("xz", Fixture("sliding")));

    [TestMethod]
    public void ReadsAndChecksStoredBytes()
    {
        byte[] packed = Fixture("stored");
        AreSame([.. Enumerable.Range(0, 20).SelectMany(n => SHA256.HashData([(byte)n]))], Unpack("xz", packed));

        packed[300] ^= 1;
        Assert.Contains("a block's checksum", Refusal("xz", packed));
    }

    [TestMethod]
    [DataRow("crc32")]
    [DataRow("sha256")]
    [DataRow("blocks")]
    public void EveryByteIsVerified(string name)
    {
        byte[] packed = Fixture(name);
        for (int at = 0; at < packed.Length; at++)
        {
            packed[at] ^= (byte)(1 << at % 8);
            Assert.ThrowsExactly<Fault>(() => Unpack("xz", packed), $"Byte {at}");
            packed[at] ^= (byte)(1 << at % 8);
        }
    }

    [TestMethod]
    public void ALostBlockFailsTheIndex()
    {
        byte[] packed = Fixture("blocks");
        int index = packed.Length - 12 - (4 * (BitConverter.ToInt32(packed, packed.Length - 8) + 1));

        Assert.Contains("index", Refusal("xz", [.. packed[..12], .. packed[index..]]));
    }

    [TestMethod]
    public void StreamsOfAnyKindFollowEachOtherWithPadding() =>
        AreSame(
            [.. Text, .. Text, .. Text],
            Unpack(
                "xz",
                [.. Fixture("sha256"), 0, 0, 0, 0, .. Fixture("positions"), .. Fixture("none"), .. new byte[8]]
            )
        );

    [TestMethod]
    public void PaddingComesInFours() => Assert.Contains("padding", Refusal("xz", [.. Fixture("none"), 0, 0, 0]));

    // --delta --lzma2
    [TestMethod]
    public void AnotherFilterIsNotCalledDamage() =>
        Assert.Contains("cannot be read: it has a filter", Refusal("xz", Fixture("delta")));

    [TestMethod]
    public void TheDictionaryIsLimited() =>
        Assert.Contains(
            "a window of 64 MiB (its dictionary), and the limit is 32 MiB",
            Refusal("xz", Fixture("level9"), new() { MaxWindowSize = 32 << 20 })
        );

    // 7z a -txz -mx9 -si, of 3,000,000 spaces
    [TestMethod]
    public void TheHighestLevelOf7ZipIsReadWithAPartOfItsDictionary()
    {
        byte[] packed = Fixture("7zip");
        long before = GC.GetAllocatedBytesForCurrentThread();

        byte[] plain = Unpack("xz", packed);

        Assert.IsLessThan(64 << 20, GC.GetAllocatedBytesForCurrentThread() - before);
        AreSame(Utf8(Times(" ", 3_000_000)), plain);
        Assert.Contains("a window of 256 MiB", Refusal("xz", packed, new() { MaxWindowSize = 128 << 20 }));
    }

    [TestMethod]
    public void ASmallFileDoesNotGetTheDictionaryThatItNames()
    {
        byte[] packed = Fixture("level9");
        long before = GC.GetAllocatedBytesForCurrentThread();

        Unpack("xz", packed);

        Assert.IsLessThan(1 << 20, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static byte[] Fixture(string name) =>
        File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "Fixtures", "Xz", name + ".xz"));
}
