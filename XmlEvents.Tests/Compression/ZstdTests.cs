using XmlEvents.Fuzz;
using static XmlEvents.Tests.Inputs;
using static XmlEvents.Tests.Packed;

namespace XmlEvents.Tests;

[TestClass]
public sealed class ZstdTests
{
    // "<a/>" through zstd --long=29 from a pipe.
    private static readonly byte[] LongWindow = Convert.FromBase64String("KLUv/QSYIQAAPGEvPqAJQ8c=");

    [TestMethod]
    [DataRow(0x50)]
    [DataRow(0x5F)]
    public void SkippableFramesMayStandAnywhere(int kind)
    {
        (byte[] head, _, byte[] tail) = PackedSamples.Members("zstd");
        byte[] skippable = [(byte)kind, 0x2A, 0x4D, 0x18, 4, 0, 0, 0, .. "note"u8];
        byte[] file = [.. skippable, .. head, .. skippable, .. tail, .. skippable];
        var options = new ScannerOptions { Decompressors = CompressionFormats.All };

        Assert.AreEqual("onetwo", Read(file, options).Root.Text);
        Refused(file[..^1], XmlErrorCode.Truncated, options);
    }

    [TestMethod]
    public void ReadsAFrameOfManyBlocks()
    {
        byte[] text = Utf8(Catalog(30_000));
        using var compressor = new ZstdSharp.Compressor();

        AreSame(text, Unpack("zstd", compressor.Wrap(text).ToArray()));
    }

    [TestMethod]
    public async Task AFrameMustBeAsLongAsItSays()
    {
        static byte[] Frame(byte size) => [0x28, 0xB5, 0x2F, 0xFD, 0x20, size, 0x20, 0, 0, .. "<a/>"u8, 1, 0, 0];
        var options = new ScannerOptions { Decompressors = CompressionFormats.All };

        Assert.AreEqual("a", Read(Frame(4), options).Root.Name);
        Assert.Contains("damaged", Refusal("zstd", Frame(5)));
        var inPieces = await Assert.ThrowsExactlyAsync<XmlScanException>(() =>
            XmlScanner.StreamDomAsync(new AsyncOnlyStream(Frame(5), step: 1), options)
        );
        Assert.Contains("not as long as its header says", inPieces.Message);
    }

    [TestMethod]
    public void ALongWindowNeedsAHigherLimit()
    {
        Assert.Contains("a window of 512 MiB (zstd --long), and the limit is 256 MiB", Refusal("zstd", LongWindow));
        AreSame("<a/>"u8, Unpack("zstd", LongWindow, new() { MaxWindowSize = 512 << 20 }));
    }

    [TestMethod]
    public void TheToolNamesTheFlagThatAllowsALongWindow()
    {
        using var folder = new TempFolder();
        string file = folder.Write("long.zst", LongWindow);

        Assert.Contains("--max-window-size", Tool.Run(folder, "parse", file).Error);
        Assert.AreEqual(0, Tool.Run(folder, "parse", file, "--max-window-size", "2G").ExitCode);
    }

    [TestMethod]
    public void AMissingDictionaryIsNotCalledDamage() =>
        Assert.Contains("needs a dictionary", Refusal("zstd", [0x28, 0xB5, 0x2F, 0xFD, 0x21, 7, 0, 1, 0, 0]));
}
