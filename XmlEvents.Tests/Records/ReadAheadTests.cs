using CsCheck;
using XmlEvents.Input;
using XmlEvents.Markup;
using XmlEvents.Pipeline;

namespace XmlEvents.Tests;

[TestClass]
public sealed class ReadAheadTests
{
    [TestMethod]
    public async Task TokensThatWereFramedAheadAreTheCuttersOwn()
    {
        int chunks = 0;
        foreach (
            (string[] parts, int step) in Gen.Select(
                    Gen.OneOf(XmlGen.Document, XmlGen.Damaged).Array[8],
                    Gen.Int[1, 150]
                )
                .Seeded(150)
        )
        {
            byte[] xml = Scan.Bytes($"<r>{string.Concat(parts)}");

            (List<Token> own, _) = await Frame(xml, step, threads: 1);
            (List<Token> ahead, int taken) = await Frame(xml, step, threads: 2);

            CollectionAssert.AreEqual(own, ahead);
            chunks += taken;
        }

        Assert.IsGreaterThan(100, chunks);
    }

    private static async Task<(List<Token> Tokens, int Chunks)> Frame(byte[] xml, int step, int threads)
    {
        using CleanInput input = await CleanInput.OpenAsync(
            XmlSource.FromBytes(xml),
            new(new(), ""),
            ReadMode.Blocking
        );
        var reads = new ReadAhead(input, step, 8 * step, new(threads, IsStored: true), ReadMode.Blocking);
        var cutter = new Cutter(0, Place.First, step);
        List<Token> tokens = [];
        int chunks = 0;
        while (!cutter.IsAtEnd)
        {
            chunks += await reads.TryWorkAheadAsync() ? 1 : 0;
            if (cutter.HasFramedAll)
            {
                await reads.FillAsync(cutter);
            }

            cutter.Frame();
            for (int index = 0; index < cutter.Tokens.Count; index++)
            {
                Token token = cutter.Tokens.At(index, cutter.Data);
                tokens.Add(new(token.Kind, (int)cutter.Offset + token.Start, (int)cutter.Offset + token.End));
            }

            cutter.Drop(cutter.SafeEnd, Place.First);
        }

        return (tokens, chunks);
    }
}
