using System.Text.RegularExpressions;
using System.Xml.Linq;
using CsCheck;
using XmlEvents.Records.Rewriting.Formatting;
using static XmlEvents.Tests.Formatted;

namespace XmlEvents.Tests;

[TestClass]
public sealed class FormatPropertyTests
{
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("XMLEVENTS_ROUNDS"),
        out int rounds
    )
        ? rounds
        : 200;

    private static readonly Gen<string> Blank = XmlGen.AnyOf([
        "",
        "",
        "",
        "",
        "\n",
        "\n",
        "\n  ",
        "\n    ",
        "\r\n\t",
        "\r",
        " ",
        "\n" + new string(' ', 140),
    ]);
    private static readonly Gen<string> Words = XmlGen.AnyOf("x", "é 語", "&amp;", "&#32;", "<![CDATA[ ]]>", "]]");
    private static readonly Gen<string> Other = XmlGen.AnyOf("<!-- <a>\r\n -->", "<?p <a/> ?>", "<e/>", "<e k='>' />");
    private static readonly Gen<string> Attribute = XmlGen.AnyOf([
        "",
        "",
        "",
        "",
        "",
        "",
        " k='/>'\n",
        " xml:space='preserve'",
        " xml:space='default'",
    ]);

    // XmlGen's documents are nearly all mixed content. These are nearly all layout.
    private static readonly Gen<string> Nested = Gen.Select(
        XmlGen.AnyOf("", "<?xml version='1.0'?>", "<!--c-->\r\n"),
        Element(4),
        Blank,
        (before, root, after) => before + root + after
    );

    private static IEnumerable<Case> Cases =>
        Gen.Select(
                Gen.Frequency((5, Nested), (1, XmlGen.Document)),
                Gen.OneOf(Gen.Int[1, 300], Gen.Const(FormatOptions.DefaultLookAhead)),
                Gen.Int[0, 3],
                Gen.Int[1, 60],
                Gen.Int[1, 3],
                (xml, lookAhead, spaces, batch, threads) =>
                    new Case(
                        xml,
                        new() { LookAhead = lookAhead, IgnoreSpaces = spaces == 0 },
                        new() { BatchSize = batch, Threads = threads }
                    )
            )
            .Seeded(Rounds);

    [TestMethod]
    public void BatchesAndThreadsChangeNothing()
    {
        int refused = 0;
        foreach ((string xml, FormatOptions indent, RecordOptions cut) in Cases)
        {
            foreach (FormatOptions layout in new[] { indent, indent with { Minify = true } })
            {
                Outcome whole = Try(xml, layout, Whole);

                Assert.AreEqual(whole, Try(xml, layout, cut), xml);
                refused += whole.Xml is null ? 1 : 0;
            }
        }

        Assert.IsInRange(Rounds / 20, Rounds, refused);
    }

    [TestMethod]
    public void ASecondFormattingGivesWhatItAloneGives()
    {
        foreach ((string xml, FormatOptions indent, RecordOptions cut) in Cases)
        {
            FormatOptions minify = indent with { Minify = true };
            string indented = Try(xml, indent, Whole).Xml;
            string minified = Try(xml, minify, Whole).Xml;

            Assert.AreEqual(indented is null, minified is null, xml);
            if (indented is not null)
            {
                Assert.AreEqual(indented, Text(indented, indent, cut), xml);
                Assert.AreEqual(minified, Text(minified, minify, cut), xml);
                Assert.AreEqual(minified, Text(indented, minify, cut), xml);
            }
        }
    }

    [TestMethod]
    public void OnlyWhitespaceThatIsNoTextChanges()
    {
        int changed = 0;
        foreach ((string xml, FormatOptions indent, RecordOptions cut) in Cases)
        {
            foreach (FormatOptions layout in new[] { indent, indent with { Minify = true } })
            {
                if (Try(xml, layout, cut).Xml is { } result)
                {
                    Assert.AreEqual(WithoutWhitespace(xml), WithoutWhitespace(result), xml);
                    Assert.IsTrue(XNode.DeepEquals(LaidOut(xml, layout), LaidOut(result, layout)), xml);
                    changed += XNode.DeepEquals(Parse(xml), Parse(result)) ? 0 : 1;
                }
            }
        }

        Assert.IsGreaterThan(Rounds / 4, changed);
    }

    [TestMethod]
    public void WithinTheLookAheadTheResultIsThatOfLayingOutATree()
    {
        foreach ((string xml, FormatOptions options, RecordOptions cut) in Cases)
        {
            FormatOptions indent = options with { LookAhead = FormatOptions.DefaultLookAhead };
            foreach (FormatOptions layout in new[] { indent, indent with { Minify = true } })
            {
                Assert.IsTrue(XNode.DeepEquals(LaidOut(xml, layout), Parse(Text(xml, layout, cut))), xml);
            }
        }
    }

    private static Gen<string> Element(int depth)
    {
        Gen<string> child = depth == 0 ? Words : Gen.Frequency((1, Words), (4, Other), (12, Element(depth - 1)));
        return Gen.Select(
            Attribute,
            Gen.Select(Blank, child, (blank, node) => blank + node).Array[0, 3],
            Blank,
            (attribute, content, blank) => $"<a{attribute}>{string.Concat(content)}{blank}</a>"
        );
    }

    private static Outcome Try(string xml, FormatOptions layout, RecordOptions reading)
    {
        List<string> said = [];
        try
        {
            return new(Text(xml, layout with { Warn = said.Add }, reading), string.Concat(said));
        }
        catch (XmlScanException e) when (e.Code == XmlErrorCode.LimitExceeded)
        {
            return new(null, e.Problem.ToString());
        }
    }

    private static string WithoutWhitespace(string xml) => string.Concat(xml.Split(' ', '\t', '\r', '\n'));

    // A tree cannot tell a reference to whitespace from whitespace, so those become letters.
    private static XElement Parse(string xml) =>
        XDocument.Parse(xml.Replace("&#32;", "s").Replace("&#13;", "r"), LoadOptions.PreserveWhitespace).Root;

    /// <summary>The rules as the manual has them, on a whole tree.</summary>
    private static XElement LaidOut(string xml, FormatOptions layout)
    {
        XElement root = Parse(xml);
        LayOut(root, 0);
        return root;

        void LayOut(XElement element, int level)
        {
            string shape = string.Concat(element.Nodes().Select(ShapeOf));
            if (
                !element.HasElements
                || shape.Contains('T')
                || (string)element.Attribute(XNamespace.Xml + "space") == "preserve"
                || (!layout.IgnoreSpaces && Regex.IsMatch(shape, "E[ \t]+E"))
            )
            {
                return;
            }

            element.Nodes().OfType<XText>().Remove();
            if (!layout.Minify)
            {
                element.Nodes().ToList().ForEach(node => node.AddBeforeSelf(Line(level + 1)));
                element.Add(Line(level));
            }

            element.Elements().ToList().ForEach(child => LayOut(child, level + 1));
        }
    }

    private static string Line(int level) => "\n" + new string(' ', 2 * level);

    private static string ShapeOf(XNode node) =>
        node switch
        {
            XElement => "E",
            XCData => "T",
            XText text => WithoutWhitespace(text.Value) == "" ? text.Value : "T",
            _ => "",
        };

    private sealed record Case(string Xml, FormatOptions Layout, RecordOptions Cut);

    private sealed record Outcome(string Xml, string Said);
}
