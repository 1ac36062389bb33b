using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CsCheck;
using XmlEvents.Records.Rewriting.Chunks;

namespace XmlEvents.Tests;

/// <summary>Checks chunks with LINQ to XML. Each node of a source has a number, by which it is found again.</summary>
[TestClass]
public sealed partial class ChunkPropertyTests
{
    private const int Rounds = 60;

    private static readonly Gen<string> Leaf = XmlGen.AnyOf(
        "<i n='#'/>",
        "<i n='#'>語<i/>&e;</i >",
        "<p:i n='#' q='>'><![CDATA[</g>]]>日本語日本語日本語日本語日本語日本語</p:i>",
        "<i n='#'>" + new string('x', 300) + "</i>",
        "<n n='#'/>",
        "<n n='#'><m>語</m></n>",
        "<!--#<i>-->",
        "<?pi #</g>?>",
        "<![CDATA[#<g>]]>",
        ">#語 ]]<b/>",
        "#&e;",
        "\r\n  "
    );

    private static readonly Gen<string> Start = XmlGen.AnyOf(
        "<g>",
        "<g k='語/>'>",
        "<g xmlns='urn:d' xmlns:p='urn:o'>"
    );

    [TestMethod]
    [DataRow("UTF-8")]
    [DataRow("UTF-16")]
    [DataRow("Shift_JIS")]
    [DataRow("ISO-2022-JP")]
    public void TheChunksAreTheSource(string label)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(label) ?? Encoding.GetEncoding(label);
        int cuts = 0;
        foreach (
            var (content, most, batchSize) in Gen.Select(Content(3), Gen.Int[1, 300], Gen.Int[1, 60]).Seeded(Rounds)
        )
        {
            int number = 0;
            string xml =
                $"<?xml version='1.0' encoding='{label}'?><!DOCTYPE r [<!ENTITY e 'v'>]><r xmlns:p='urn:p'>"
                + Regex.Replace(content + "</r>\n<!--#-->", "#", _ => $"#{++number}.");
            byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(xml)];
            XDocument source = Parse(xml);
            foreach (ChunkLimits limits in LimitsFor(source, encoding, most))
            {
                byte[][] chunks = HeldChunks.Of(bytes, "i", limits, new() { Threads = 1 });
                var parallel = new RecordOptions { Threads = 1 + most % 4, BatchSize = batchSize };
                Feed.AssertAre(
                    chunks.Select(Convert.ToHexString),
                    HeldChunks.Of(bytes, "i", limits, parallel).Select(Convert.ToHexString)
                );

                string[] texts =
                [
                    .. chunks.Select(chunk => encoding.GetString(chunk.AsSpan(encoding.Preamble.Length))),
                ];
                XDocument[] parsed = [.. texts.Select(Parse)];
                Feed.AssertAre(RecordsOf(source).Select(Describe), parsed.SelectMany(RecordsOf).Select(Describe));
                AssertHeadersAreRepeated(source, parsed);
                HashSet<string> repeated = [.. Numbers(HeadersOf(source))];
                Feed.AssertAre(
                    Numbers(xml).Where(each => !repeated.Contains(each)),
                    texts.SelectMany(Numbers).Where(each => !repeated.Contains(each))
                );
                for (int index = 0; index < chunks.Length; index++)
                {
                    AssertKeeps(limits, chunks[index].Length, parsed[index], repeated, index == chunks.Length - 1);
                }

                cuts += chunks.Length - 1;
            }
        }

        Assert.IsGreaterThan(2 * Rounds, cuts);
    }

    private static void AssertHeadersAreRepeated(XDocument source, XDocument[] chunks)
    {
        IEnumerable<XElement> written = RecordsOf(source).SelectMany(record => record.Ancestors());
        IEnumerable<XElement> reopened = chunks.SelectMany(RecordsOf).SelectMany(record => record.Ancestors());
        foreach ((XElement original, XElement copy) in written.Zip(reopened).Distinct())
        {
            Assert.StartsWith(Header(original), Header(copy));
        }
    }

    private static void AssertKeeps(
        ChunkLimits limits,
        int length,
        XDocument chunk,
        HashSet<string> repeated,
        bool isLast
    )
    {
        int records = RecordsOf(chunk).Count();
        if (!limits.CountsBytes)
        {
            Assert.IsTrue(isLast ? records <= limits.Most : records == limits.Most, $"{chunk}");
        }
        else if (length > limits.Most)
        {
            // Only a chunk that offers no place to cut may be larger.
            IEnumerable<XElement> own = chunk
                .Root.Elements()
                .SelectMany(element => element.DescendantsAndSelf())
                .Where(element => element.Attribute("n") is { } id && !repeated.Contains(id.Value))
                .Where(element => element.Ancestors("g").Concat(element.Ancestors("{urn:d}g")).All(Holds));
            Assert.IsLessThanOrEqualTo(1, own.Count(), $"{chunk}");
        }
    }

    private static ChunkLimits[] LimitsFor(XDocument source, Encoding encoding, int most)
    {
        int longestHeaders = RecordsOf(source)
            .Select(record => encoding.GetByteCount(string.Concat(record.Ancestors().Select(Header))))
            .DefaultIfEmpty()
            .Max();
        return
        [
            HeldChunks.Records(1 + most % 5),
            HeldChunks.Size(longestHeaders + encoding.GetByteCount(" ") * (260 + most)),
        ];
    }

    private static Gen<string> Content(int depth) =>
        (
            depth == 0
                ? Leaf
                : Gen.OneOf(
                    Leaf,
                    Leaf,
                    Leaf,
                    Gen.Select(Start, Content(depth - 1), (start, content) => $"{start}{content}</g\n>")
                )
        )
            .Array[0, 9]
            .Select(string.Concat);

    private static XDocument Parse(string xml) => XDocument.Parse(xml, LoadOptions.PreserveWhitespace);

    private static IEnumerable<XElement> RecordsOf(XDocument document) => document.Descendants().Where(IsRecord);

    private static bool IsRecord(XElement element) =>
        element.Name.LocalName == "i" && element.Attribute("n") is not null;

    private static bool Holds(XElement element) => element.DescendantsAndSelf().Any(IsRecord);

    private static string Header(XElement parent) =>
        string.Concat(parent.Nodes().TakeWhile(node => node is not XElement child || !Holds(child)).Select(Written));

    private static string HeadersOf(XDocument source) =>
        string.Concat(RecordsOf(source).SelectMany(record => record.Ancestors()).Distinct().Select(Header));

    private static string Written(XNode node) => node.ToString(SaveOptions.DisableFormatting);

    private static string Describe(XElement record) =>
        Written(record)
        + string.Concat(record.Ancestors().Select(each => $" in {each.Name} {string.Concat(each.Attributes())}"));

    private static IEnumerable<string> Numbers(string text) => Number().Matches(text).Select(match => match.Value);

    [GeneratedRegex(@"#\d+\.")]
    private static partial Regex Number();
}
