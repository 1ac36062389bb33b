using System.Text.RegularExpressions;
using CsCheck;
using XmlEvents.Validation.Datatypes.Patterns;

namespace XmlEvents.Tests;

[TestClass]
public sealed class PatternTests
{
    [TestMethod]
    [DataRow("[0-9]+", "12", "12\n")]
    [DataRow("^a$", "^a$", "a")]
    [DataRow("a|b", "b", "a\n")]
    [DataRow("a.b", "a😀b", "a&#13;b")]
    [DataRow(".+.+", "😀😀", "😀")]
    [DataRow("[^a]{2}", "😀b", "😀")]
    [DataRow("[😀-😂]", "😁", "😃")]
    [DataRow(@"\s", "\t", "\u00A0")]
    [DataRow(@"\w+", "a$é𝒜", "a_")]
    [DataRow(@"\d\D", "٣a", "33")]
    [DataRow(@"\i\c*", ":a-1", "1a")]
    [DataRow("[a-z-[aeiou-[e]]]+", "bed", "bad")]
    [DataRow("[^a-c-[x]]", "y", "x")]
    [DataRow(@"[-+\-a-]\/", "-/", "b/")]
    [DataRow(@"\p{Lu}\P{L}\p{IsGreek}\p{IsGothic}", "A1α𐌰", "a1α𐌰")]
    [DataRow(
        "([a-z]+ ?)*",
        "some words",
        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!"
    )]
    [DataRow(
        @"(\w{1,20}\s?){1,10}",
        "some words",
        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!"
    )]
    [DataRow(".{1,255}@.{1,255}", "a@b@c", "ab@")]
    public void PatternMeansWhatXsdSays(string pattern, string good, string bad)
    {
        XmlValidator validator = Xsd.Validator(Xsd.Pattern(pattern), new() { TimeLimit = TimeSpan.FromSeconds(20) });
        Assert.IsTrue(validator.Check($"<r>{good}</r>").IsValid);
        Assert.Contains(
            $"does not match the pattern '{pattern}'",
            validator.Check($"<r>{bad}</r>").Problems.Single().Message
        );
    }

    [TestMethod]
    [DataRow("(a")]
    [DataRow("a)")]
    [DataRow("(?:a)")]
    [DataRow("a*?")]
    [DataRow("[]")]
    [DataRow("[z-a]")]
    [DataRow("a{3,2}")]
    [DataRow(@"\bx")]
    [DataRow(@"\p{IsNowhere}")]
    public void BadPatternIsRefusedAtItsLine(string pattern)
    {
        XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() => Xsd.Validator(Xsd.Pattern(pattern)));
        Assert.AreEqual((XmlErrorCode.BadSchema, 2), (error.Code, error.Line));
        Assert.Contains(pattern, error.Message);
    }

    [TestMethod]
    public void AutomatonAndWalkAgreeWithAnEngineThatCannotBacktrack()
    {
        // The oracle reads UTF-16 units, so it gets 'c' where we get an astral character.
        Gen<string> atoms = OneOf("a", "b", "c", "[ab]", "[^a]", ".", "[bc]", "()");
        Gen<string> quantifiers = OneOf("", "", "?", "*", "+", "{2}", "{0,2}", "{2,}", "{1,3}");
        Gen<string> patterns = Enumerable
            .Range(0, 2)
            .Aggregate(atoms, (inner, _) =>
                Gen.Select(Gen.OneOf(atoms, inner.Select(part => $"({part})")), quantifiers, (atom, quantifier) =>
                        atom + quantifier
                    )
                    .Array[0, 3]
                    .Select(parts => string.Concat(parts))
                    .Array[1, 2]
                    .Select(branches => string.Join('|', branches))
            );
        Gen<string> values = Gen.String[Gen.Char["aabbc\n"], 0, 6];
        var random = new PCG(1, 6);
        for (int i = 0; i < 600; i++)
        {
            string pattern = patterns.Generate(random, null, out _);
            string ours = pattern.Replace("c", "😀");
            var oracle = new Regex($@"\A(?:{pattern})\z", RegexOptions.NonBacktracking);
            Pattern[] routes = [new(ours), new(ours, budget: 600), new(ours, budget: 0)];
            foreach (string value in values.Array[60].Generate(random, null, out _))
            {
                Assert.IsTrue(
                    routes.All(route => route.IsMatch(value.Replace("c", "😀")) == oracle.IsMatch(value)),
                    $"{pattern} on '{value}'"
                );
            }
        }
    }

    [TestMethod]
    public void NestedCountsAgreeWithTheirMeaning()
    {
        var random = new Random(5);
        string Repeat(int depth)
        {
            int least = random.Next(4);
            string most = random.Next(6) == 0 ? "" : $"{least + random.Next(4)}";
            string body = (depth == 0 ? 0 : random.Next(4)) switch
            {
                0 => random.Next(3) == 0 ? "." : $"{"ab"[random.Next(2)]}",
                1 => Repeat(depth - 1),
                2 => Repeat(depth - 1) + Repeat(depth - 1),
                _ => $"{Repeat(depth - 1)}|{Repeat(depth - 1)}",
            };
            return $"({body}){{{least},{most}}}";
        }

        int matches = 0;
        for (int i = 0; i < 500; i++)
        {
            var pattern = new Pattern(Repeat(3), budget: i % 2 * 100_000);
            PatternNode node = PatternParser.Parse(pattern.Text);
            for (int length = 0; length < 24; length++)
            {
                string value = new(random.GetItems(i % 3 == 0 ? "a" : "aaab".AsSpan(), length));
                bool expected = (Ends(node, value, 1) >> length & 1) == 1;
                Assert.AreEqual(expected, pattern.IsMatch(value), $"{pattern.Text} on '{value}'");
                matches += expected ? 1 : 0;
            }
        }

        Assert.IsGreaterThan(2000, matches);
    }

    [TestMethod]
    [DataRow(".*a.{20}", 21, null)]
    [DataRow("(a|b)*a(a|b){50000}", 50_001, null)]
    [DataRow("a{70000,1000000000}", 70_000, null)]
    [DataRow("(a?){30000}a{30000}", 30_000, 60_000)]
    [DataRow("(a{1,300}){1,300}", 1, 90_000)]
    [DataRow("((a{2,40}){2,40}){2,40}", 8, 64_000)]
    [DataRow("(a|aa){20000}", 20_000, 40_000)]
    public void LargeCountsAreExact(string text, int shortest, int? longest)
    {
        var pattern = new Pattern(text);
        bool Matches(int length) => pattern.IsMatch(new string('a', length));
        Assert.IsFalse(Matches(shortest - 1));
        Assert.IsTrue(Matches(shortest));
        Assert.IsTrue(Matches(longest ?? 100_000));
        Assert.AreEqual(longest is null, Matches((longest ?? 100_000) + 1));
    }

    [TestMethod]
    public void TooManyOpenWaysGiveNoVerdict()
    {
        string pattern = Enumerable.Range(0, 20).Aggregate("a", (inner, _) => $"({inner}|aaa|a){{9}}");
        ValidationReport report = Xsd.Validator(Xsd.Pattern(pattern)).Check($"<r>{new string('a', 200)}</r>");
        Assert.AreEqual(
            (ValidationStatus.Error, XmlErrorCode.LimitExceeded),
            (report.Status, report.Problems.Single().Code)
        );
    }

    [TestMethod]
    public void ThreadsShareAPatternBeyondItsBudget()
    {
        var pattern = new Pattern(".*a.{20}", budget: 50_000);
        Parallel.For(0, 2000, seed =>
        {
            string value = new(new Random(seed).GetItems("ab".AsSpan(), 60));
            Assert.AreEqual(value[^21] == 'a', pattern.IsMatch(value));
        });
    }

    [TestMethod]
    public void AnyTextGivesAPatternOrAFault()
    {
        var random = new PCG(2, 6);
        int accepted = 0;
        foreach (
            string text in Gen.String[Gen.Char["ab()[]{}|\\^-,*+?.12sp\uD83D\uDE00"], 0, 9]
                .Array[5000]
                .Generate(random, null, out _)
                .Append(new string('(', 50_000))
        )
        {
            try
            {
                new Pattern(text).IsMatch(text);
                accepted++;
            }
            catch (Fault fault)
            {
                Assert.AreEqual(XmlErrorCode.BadSchema, fault.Code);
            }
        }

        Assert.IsGreaterThan(500, accepted);
    }

    [TestMethod]
    public void ScannerGetsMendedPatternsToo()
    {
        using var folder = new TempFolder();
        var options = new ScannerOptions
        {
            Validation = ValidationMode.Schema,
            SchemaLocations = [folder.Write("s.xsd", Xsd.Pattern("[0-9]+"))],
        };
        Assert.AreEqual(
            XmlErrorCode.InvalidValue,
            Assert.ThrowsExactly<XmlScanException>(() => XmlScanner.StringDom("<r>12\n</r>", options)).Code
        );
    }

    /// <summary>The places where a match can end, from those where it can start, as bits.</summary>
    private static int Ends(PatternNode node, string text, int starts)
    {
        switch (node)
        {
            case PatternNode.Character(var set):
                return Enumerable.Range(0, text.Length).Sum(at => set.Contains(text[at]) ? (starts & 1 << at) << 1 : 0);
            case PatternNode.Sequence(var parts):
                return parts.Aggregate(starts, (ends, part) => Ends(part, text, ends));
            case PatternNode.Choice(var branches):
                return branches.Aggregate(0, (ends, branch) => ends | Ends(branch, text, starts));
        }

        (PatternNode body, int least, int? most) = (PatternNode.Repeat)node;
        int reached = least == 0 ? starts : 0;
        for (int turn = 1; turn <= (most ?? int.MaxValue) && starts != 0; turn++)
        {
            starts = Ends(body, text, starts) & ~reached;
            reached |= turn >= least ? starts : 0;
        }

        return reached;
    }

    private static Gen<string> OneOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);
}
