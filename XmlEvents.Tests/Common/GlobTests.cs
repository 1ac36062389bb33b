using System.Text;
using XmlEvents.Input.Archives.Members;

namespace XmlEvents.Tests;

/// <summary>The matcher behind file globs and member patterns.</summary>
[TestClass]
public sealed class GlobTests
{
    [TestMethod]
    [DataRow("a[12].xml", "a2.xml", "a3.xml")]
    [DataRow("[a-cx]", "b", "d")]
    [DataRow("[!a-c]", "d", "b")]
    [DataRow("[^a]", "b", "a")]
    [DataRow("[]a]", "]", "b")]
    [DataRow("[!]]", "a", "]")]
    [DataRow("[a-]", "-", "b")]
    [DataRow("[[]1]", "[1]", "1")]
    [DataRow("[*]", "*", "a")]
    [DataRow("a[1", "a[1", "a1")]
    [DataRow("[]", "[]", "a")]
    [DataRow("*[😀😁]", "😂😁", "😁😂")]
    [DataRow("caf[\u00E9]", "cafe\u0301", "cafe")]
    [DataRow("caf[e\u0301]", "caf\u00E9", "cafe")]
    [DataRow("caf?", "cafe\u0301", "caf")]
    [DataRow("cafe*", "cafe\u0301", "caf")]
    [DataRow("*a*b", "abaab", "abaa")]
    [DataRow("*/a", "x/a", "x/y/a")]
    [DataRow("**/a/**/b", "a/a/x/b", "x/b")]
    [DataRow("**/**/a/b", "a/a/b", "a/b/a")]
    [DataRow("a/**", "a/b/c", "a")]
    public void AGlobTellsPathsApart(string text, string match, string other)
    {
        var glob = PathGlob.Of(text.Split('/'), GlobOptions.Sets | GlobOptions.QuestionMark);

        Assert.AreEqual((true, false), (glob.Matches(match), glob.Matches(other)));
    }

    [TestMethod]
    public void CaseIsIgnoredOnlyOnRequest()
    {
        Assert.IsTrue(new NameGlob("[a-c]É", GlobOptions.Sets | GlobOptions.IgnoreCase).Matches("Bé"));
        Assert.IsFalse(new NameGlob("[a-c]É", GlobOptions.Sets).Matches("Bé"));
    }

    [TestMethod]
    [DataRow("caf\u00E9.xml", "d/cafe\u0301.xml", false)]
    [DataRow("caf\u00E9.xml", "cafe\u0301.xml", true)]
    [DataRow("\u1112\u1161\u11AB/*", "\uD55C/a.xml", true)]
    [DataRow("[Content_Types].xml", "[Content_Types].xml", true)]
    [DataRow("[Content_Types].xml", "C.xml", false)]
    [DataRow("?.xml", "d/a.xml", true)]
    [DataRow("*.xml", "d/._a.xml", false)]
    [DataRow("d/._a.xml", "d/._a.xml", true)]
    public void APatternSelectsMembers(string pattern, string member, bool isSelected) =>
        Assert.AreEqual(isSelected, MemberPattern.Of(pattern).Selects(member));

    [TestMethod]
    public void BothFormsOfEveryCharacterComposeAlike()
    {
        if ("\u00E9".Normalize(NormalizationForm.FormD).Length == 1)
        {
            Assert.Inconclusive("This machine has no Unicode data to compare with.");
        }

        foreach (int code in Enumerable.Range(0, 0xFDD0).Where(Rune.IsValid))
        {
            string text = $"{(char)code}\u0316";
            Assert.AreEqual(
                ComposedText.Of(text.Normalize(NormalizationForm.FormC)),
                ComposedText.Of(text.Normalize(NormalizationForm.FormD)),
                $"U+{code:X4}"
            );
        }
    }
}
