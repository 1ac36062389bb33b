using System.Text;
using XmlEvents.Input.Encodings;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

/// <summary>Stray bytes, wrong labels, and the options that errors name.</summary>
[TestClass]
public sealed class DamageTests
{
    private static readonly ScannerOptions Repair = new() { Repair = true };

    [TestMethod]
    [DataRow("utf-8", 0x92)]
    [DataRow("utf-8", 0xE9)]
    [DataRow("utf-8", 0xFF)]
    [DataRow("us-ascii", 0xE9)]
    [DataRow("shift_jis", 0x81)]
    [DataRow("euc-jp", 0xB0)]
    [DataRow("euc-kr", 0xB0)]
    [DataRow("big5", 0xB0)]
    [DataRow("gb18030", 0x81)]
    public void AStrayByteIsReplacedAndTakesNoMarkupWithIt(string label, int stray)
    {
        string xml =
            $"<?xml version='1.0' encoding='{label}'?><!DOCTYPE a [<!ENTITY e '#'>]>"
            + "<a b='#'>#<c>#\n&e;</c><![CDATA[# ]]><!--#--><?p #?><z/></a>";
        byte[] bytes = Encoding.Latin1.GetBytes(xml.Replace('#', (char)stray));

        DomResult result = Read(bytes, Repair);

        Assert.AreEqual(XmlScanner.StringDom(xml.Replace('#', '\uFFFD')).Root, result.Root);
        Assert.AreEqual(PlaceOf(xml, "<z"), (result.Root.Child("z").Line, result.Root.Child("z").Column));
        XmlProblem warning = result.Warnings.Single();
        Assert.StartsWith("7 stray byte", warning.Message);
        Assert.AreEqual(PlaceOf(xml, "#"), (warning.Line, warning.Column));
        Assert.Contains("--repair", Refused(bytes, XmlErrorCode.BadEncoding).Message);
    }

    [TestMethod]
    public void HalfAPairIsReplacedAndANoncharacterBesideItDropped()
    {
        const string Start = "<a>\uFFFF41";
        byte[] bytes = [.. Encoding.Unicode.GetBytes(Start), 0x00, 0xD8, .. Encoding.Unicode.GetBytes("</a>")];

        Assert.AreEqual("41\uFFFD", Read(bytes, Repair).Root.Text);
        Assert.AreEqual("41\uFFFD", XmlScanner.StringDom(Start + "\uD800</a>", Repair).Root.Text);
    }

    [TestMethod]
    [DataRow("utf-8")]
    [DataRow("us-ascii")]
    public void RecordsAreThoseOfTheTreeOnEveryRoute(string label)
    {
        string[] pieces = ["\u0092", "\u00E9", "&#xD83D;&#xDE00;", "&#xDE00;", "&#xFFFF;", "x", "<b c='\u00FF'/>"];
        var random = new Random(1);
        string items = Numbered(40, _ => $"<i>{string.Concat(random.GetItems(pieces, 4))}</i>&#55357;&#56832;\u00FF");
        byte[] bytes = Encoding.Latin1.GetBytes(
            $"<?xml version='1.0' encoding='{label}'?><r a='\u0092'>{items}</r>&#1;"
        );
        DomResult tree = Read(bytes, Repair);
        List<string> expected = [.. tree.Root.Descendants().Where(each => each.Name == "i").Select(RecordLog.Describe)];

        for (int route = 0; route < 8; route++)
        {
            List<XmlProblem> warnings = [];
            RecordOptions options = Feed.Parallel with
            {
                Scanner = Repair,
                Threads = route % 2 == 0 ? 1 : 3,
                Skim = route / 2 % 2 == 0,
                OnBadRecord = route < 4 ? null : bad => Assert.Fail(bad.Problem.ToString()),
            };
            List<RecordNode> records =
            [
                .. XmlRecords.Read(Feed.Source(bytes), "i", options with { OnWarning = warnings.Add }),
            ];
            options = options with { Resume = RecordCheckpoint.Parse(records[19].Checkpoint.ToString()) };
            List<RecordNode> resumed = [.. XmlRecords.Read(Feed.Source(bytes), "i", options)];

            Feed.AssertAre(expected, records.Select(record => RecordLog.Describe(record)));
            Feed.AssertAre(expected[20..], resumed.Select(record => RecordLog.Describe(record)));
            if (!options.Skim)
            {
                Feed.AssertAre(tree.Warnings.Select(each => each.Message), warnings.Select(each => each.Message));
            }
        }
    }

    [TestMethod]
    [DataRow("<a &b='1'/>")]
    [DataRow("<a b='1' b='2'>R&D</a>")]
    [DataRow("<a></b>\u0001")]
    [DataRow("<!DOCTYPE a [<!ENTITY e '&nbsp;'>]><a>&e;</a>")]
    [DataRow("<!DOCTYPE a [<!ENTITY e '&nbsp;'>]><a b='&e;'/>")]
    public void RepairIsNotNamedWhereItWouldNotHelp(string xml)
    {
        Assert.DoesNotContain("--repair", Refused(xml, XmlErrorCode.Malformed).Message);
        Assert.DoesNotContain("--repair", Refused(xml, XmlErrorCode.Malformed, Repair).Message);
    }

    [TestMethod]
    [DataRow("validate")]
    [DataRow("stream")]
    public void ACommandWithoutRepairDoesNotNameIt(string command)
    {
        ToolRun run = Tool.Pipe("<!DOCTYPE a [<!ELEMENT a ANY><!ELEMENT b ANY>]><a><b>&#1;</b></a>", command, "-");

        Assert.Contains("U+0001", run.Output);
        Assert.DoesNotContain("--repair", run.Output + run.Error);
    }

    [TestMethod]
    [DataRow("<?xml version='1.0' encoding='ISO-8859-1'?>", 65001, "The declaration")]
    [DataRow("<?xml version='1.0' encoding='klingon'?>", 65001, "The declaration")]
    [DataRow("<?xml version='1.0' encoding='utf-8'?>", 1252, "The declaration")]
    [DataRow("\uFEFF", 1252, "The byte order mark")]
    [DataRow("<?xml version='1.0' encoding='UTF8'?>", 65001, null)]
    [DataRow("", 1252, null)]
    public void AForcedEncodingOverrulesALabelAndSaysSo(string start, int codePage, string loser)
    {
        Encoding real = EncodingNames.FromCodePage(codePage);

        DomResult result = Read(
            [.. Utf8(start), .. real.GetBytes("<a>é€</a>")],
            new() { ForceEncoding = real.WebName, Strict = true }
        );

        Assert.AreEqual("é€", result.Root.Text);
        Assert.AreEqual(loser, result.Warnings.SingleOrDefault()?.Message.Split(" names")[0]);
    }

    [TestMethod]
    public void Utf16IsReadAsThatWhateverIsForced()
    {
        DomResult result = Read(
            Encoding.BigEndianUnicode.GetBytes("\uFEFF<a>é</a>"),
            new() { ForceEncoding = "latin1" }
        );

        Assert.AreEqual(("é", XmlErrorCode.Overruled), (result.Root.Text, result.Warnings.Single().Code));
    }

    [TestMethod]
    public void ADtdKeepsItsOwnEncoding()
    {
        using var folder = new TempFolder();
        folder.Write("a.dtd", Utf8("<!ENTITY e 'é'>"));
        var options = new ScannerOptions { ForceEncoding = "latin1", FetchPath = [folder.Root] };

        Assert.AreEqual(
            "éé",
            Read(Encoding.Latin1.GetBytes("<!DOCTYPE a SYSTEM 'a.dtd'><a>é&e;</a>"), options).Root.Text
        );
    }

    [TestMethod]
    public void TheFallbackEncodingSaysWhenItLost()
    {
        const string Xml = "<?xml version='1.0' encoding='latin1'?><a/>";

        Assert.Contains("--force-encoding", Read(Xml, new() { Encoding = "utf-8" }).Warnings.Single().Message);
        Assert.IsEmpty(Read(Xml, new() { Encoding = "ISO-8859-1" }).Warnings);
    }

    [TestMethod]
    public void JoinedDocumentsMayHaveAnyLabelsWhenTheEncodingIsForced()
    {
        const string Xml =
            "<?xml version='1.0' encoding='utf-8'?><item>é</item><?xml version='1.0' encoding='latin1'?><item>é</item>";
        var many = new RecordOptions { Many = true };

        Assert.Contains("--force-encoding", Feed.ReadToError(RecordLog.Source(Xml), many).Error.Message);
        Feed.AssertAre(
            ["é", "é"],
            Feed.Read(Xml, options: many with { Scanner = new() { ForceEncoding = "utf-8" } }).Texts()
        );
    }
}
