using System.Runtime.CompilerServices;
using ICSharpCode.SharpZipLib.Zip;
using XmlEvents.Compression;
using XmlEvents.Input.Sources;
using static XmlEvents.Tests.Inputs;
using static XmlEvents.Tests.Packed;

namespace XmlEvents.Tests;

[TestClass]
public sealed class Bzip2Tests
{
    private static readonly byte[] Text = Utf8(Catalog(30_000));
    private static readonly byte[] Blocks = Bzip2(Text);

    // So many that tests which run beside each other still leave each several.
    private static readonly CompressionOptions Parallel = new() { Threads = 16 };

    [TestMethod]
    [DataRow(1)]
    [DataRow(16)]
    public void ReadsBlocksAndStreamsInOrder(int threads) =>
        AreSame(
            [.. Text, .. Text],
            Unpack("bzip2", [.. Blocks, .. Bzip2([]), .. Bzip2(Text, level: 9)], new() { Threads = threads })
        );

    [TestMethod]
    public async Task ReadsAPipeWithoutBlocking()
    {
        var plain = new MemoryStream();
        using ByteSource source = Open("bzip2", new AsyncOnlyStream(Blocks, 333), Parallel, ReadMode.Async(default));

        await CopyAsync(source, plain);

        AreSame(Text, plain.ToArray());
    }

    [TestMethod]
    public void ReadsAZipsMembers()
    {
        var archive = new MemoryStream();
        using (ZipFile zip = ZipFile.Create(archive))
        {
            zip.BeginUpdate();
            zip.Add(new Member(), "a.xml", CompressionMethod.BZip2);
            zip.Add(new Member(), "b.xml", CompressionMethod.BZip2);
            zip.CommitUpdate();
        }

        var options = new ScannerOptions { Decompressors = CompressionFormats.With(Parallel) };
        IEnumerable<XmlSource> members = XmlSource.FromBytes(archive.ToArray()).Entries("*.xml", options);

        Assert.AreEqual(60_000, members.Sum(member => XmlRecords.Count(member, "item", new() { Scanner = options })));
    }

    [TestMethod]
    public void ReadsEveryShapeOfData()
    {
        var random = new Random(1);
        int[] sizes = [1, 2, 4, 5, 19, 20, 21, 1023, 1024, 1025, 16 * 1024, 17 * 1024, 120_000];
        int[] runs = [1, 2, 3, 4, 5, 254, 255, 256, 259, 260];
        foreach (int size in sizes)
        {
            byte[] noise = new byte[size];
            random.NextBytes(noise);
            byte[] repeats = [.. noise.SelectMany(b => Enumerable.Repeat((byte)(b % 3), runs[b % 10])).Take(size)];
            byte[] periodic = [.. Enumerable.Range(0, Math.Min(size, 2048)).Select(at => noise[at % 2])];
            foreach (byte[] plain in new[] { noise, repeats, periodic, new byte[size] })
            {
                AreSame(plain, Unpack("bzip2", Bzip2(plain)));
            }
        }
    }

    [TestMethod]
    public void ReadsARandomisedBlock()
    {
        byte[] plain = Utf8(Times("<item>the same again</item>", 12_000));
        byte[] packed = Bzip2(plain, level: 4);

        Assert.AreEqual(0x80, packed[14] & 0x80, "The compressor did not randomise.");
        AreSame(plain, Unpack("bzip2", packed));
    }

    [TestMethod]
    public void ABlockOfRunsIsNotHeldExpanded()
    {
        const int Length = 40_000_000;
        byte[] plain = new byte[Length];
        for (int at = 0; at < Length; at += 10_000)
        {
            plain[at] = (byte)(at / 10_000 * 31);
        }

        using ByteSource source = Open("bzip2", new MemoryStream(Bzip2(plain, 9)), new(), ReadMode.Blocking);
        var copy = new MemoryStream(Length);
        long before = GC.GetAllocatedBytesForCurrentThread();
        CopyAsync(source, copy).GetAwaiter().GetResult();

        Assert.IsLessThan(Length / 3, GC.GetAllocatedBytesForCurrentThread() - before);
        AreSame(plain, copy.GetBuffer());
    }

    // A block lists the bytes that it uses as bits, so the right choice of bytes spells a magic in every block.
    [TestMethod]
    [DataRow(Magic.Block, 1)]
    [DataRow(Magic.Block, 16)]
    [DataRow(Magic.StreamEnd, 1)]
    [DataRow(Magic.StreamEnd, 16)]
    public void AMagicInsideABlockIsNoBoundary(ulong magic, int threads)
    {
        byte[] used = [.. Enumerable.Range(0, 48).Where(bit => (magic >> (47 - bit) & 1) == 1).Select(b => (byte)b)];
        var random = new Random(2);
        int index = 0;

        // No byte follows itself, since a run's count would be one more byte in use.
        byte[] tricky =
        [
            .. Enumerable.Range(0, 450_000).Select(_ => used[(index += random.Next(1, used.Length)) % used.Length]),
        ];
        byte[] packed = Bzip2(tricky);

        Assert.HasCount(5 + 5 + 1, MagicsIn(packed));
        AreSame(
            [.. tricky, .. Text, .. tricky],
            Unpack("bzip2", [.. packed, .. Blocks, .. packed], new() { Threads = threads })
        );
    }

    [TestMethod]
    public void AMagicIsFoundAtEveryBit()
    {
        for (int bit = 0; bit <= 128 - Magic.Bits; bit++)
        {
            byte[] bytes = new byte[16];
            System.Buffers.Binary.BinaryPrimitives.WriteUInt128BigEndian(
                bytes,
                (UInt128)Magic.Block << (128 - Magic.Bits - bit)
            );

            Assert.IsTrue(Enumerable.Range(0, bit + 1).All(from => Magic.Find(bytes, from) == bit), $"{bit}");
            Assert.AreEqual(-1, Magic.Find(bytes, bit + 1));
        }
    }

    [TestMethod]
    public void ALostBlockFailsTheStreamsChecksum()
    {
        byte[] one = Bzip2(Utf8("one"));

        Assert.Contains("a stream's checksum", Refusal("bzip2", [.. one[..4], .. BitsFrom(one, MagicsIn(one)[1])]));
    }

    [TestMethod]
    public void ABlockMustFitItsHeader() =>
        Assert.Contains("larger than", Refusal("bzip2", [.. "BZh1"u8, .. Bzip2(Text, level: 2)[4..]]));

    [TestMethod]
    [DataRow("damage", XmlErrorCode.BadCompression)]
    [DataRow("cut", XmlErrorCode.Truncated)]
    [DataRow("failed read", XmlErrorCode.ReadFailed)]
    public async Task TroubleComesAfterTheBlocksBeforeIt(string trouble, XmlErrorCode code)
    {
        byte[] spoilt = [.. Blocks, .. Blocks];
        spoilt[Blocks.Length + 500] ^= 1;
        Stream packed = trouble switch
        {
            "damage" => new MemoryStream(spoilt),
            "cut" => new MemoryStream(spoilt[..(Blocks.Length + 400)]),
            _ => new WatchedStream(spoilt[..(Blocks.Length + 400)], atEnd: new IOException("gone")),
        };
        var plain = new MemoryStream();
        using ByteSource source = Open("bzip2", packed, Parallel, ReadMode.Blocking);

        var fault = await Assert.ThrowsExactlyAsync<Fault>(() => CopyAsync(source, plain));

        Assert.AreEqual(code, fault.Code, fault.Message);
        AreSame(Text, plain.ToArray());
    }

    [TestMethod]
    public void OnlyTheCallerReadsTheSource()
    {
        var packed = new WatchedStream(Blocks);

        XmlScanner.StreamDom(packed, new() { Decompressors = CompressionFormats.With(Parallel) });

        Assert.AreEqual(Environment.CurrentManagedThreadId, packed.Readers.Single());
    }

    [TestMethod]
    public async Task AWholeStreamIsDeliveredWhileTheSourceStallsAndCancellingEndsTheWait()
    {
        var packed = new AsyncOnlyStream(Blocks, 5000, stalls: true);
        var plain = new MemoryStream();
        using var cancellation = new CancellationTokenSource();
        using ByteSource source = Open("bzip2", packed, Parallel, ReadMode.Async(cancellation.Token));

        Task copying = CopyAsync(source, plain);
        await packed.Stalled;
        AreSame(Text, plain.ToArray());
        await cancellation.CancelAsync();

        var cancelled = await Assert.ThrowsAsync<OperationCanceledException>(() => copying);
        Assert.AreEqual(cancellation.Token, cancelled.CancellationToken);
    }

    // A worker that is still there keeps its owner alive.
    [TestMethod]
    public void DisposingEndsTheWorkers()
    {
        WeakReference workers = StartAndDispose();

        Assert.IsTrue(
            SpinWait.SpinUntil(
                () =>
                {
                    GC.Collect();
                    return !workers.IsAlive;
                },
                TimeSpan.FromMinutes(1)
            )
        );
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference StartAndDispose()
    {
        using var workers = new BlockWorkers(16, ReadMode.Blocking);
        for (int job = 0; job < 8; job++)
        {
            workers.Submit(Blocks, firstBit: 32);
        }

        Assert.IsNotNull(ReadMode.Result(workers.NextAsync()));
        return new(workers);
    }

    private static List<int> MagicsIn(byte[] packed) =>
        [
            .. Enumerable
                .Range(0, 8 * packed.Length)
                .Where(bit => Magic.At(packed, bit) is Magic.Block or Magic.StreamEnd),
        ];

    /// <summary>The ten bytes of a stream's end, moved to start at a byte.</summary>
    private static IEnumerable<byte> BitsFrom(byte[] packed, int bit) =>
        Enumerable.Range(0, 10).Select(at => (byte)new BitReader(packed, bit + (8 * at)).Read(8));

    private sealed class Member : IStaticDataSource
    {
        public Stream GetSource() => new MemoryStream(Text);
    }

    private sealed class WatchedStream(byte[] bytes, Exception atEnd = null) : MemoryStream(bytes)
    {
        public HashSet<int> Readers { get; } = [];

        public override int Read(byte[] buffer, int offset, int count)
        {
            Readers.Add(Environment.CurrentManagedThreadId);
            int read = base.Read(buffer, offset, Math.Min(count, 3000));
            return read == 0 && atEnd is not null ? throw atEnd : read;
        }
    }
}
