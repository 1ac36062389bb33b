using XmlEvents.Query;

namespace XmlEvents.Tests;

/// <summary>What Get and GetAll make of what a path leads to.</summary>
[TestClass]
public sealed class GetTests
{
    private static readonly ElementNode Item = Scan.Root(
        """
        <item id=' 7 ' xmlns:x='http://www.w3.org/2001/XMLSchema-instance'>
          <n>1</n><n x:nil='1'/><n>3<!-- c --><![CDATA[0]]></n>
          <nil x:nil='true'/><blank> </blank><odd x:nil='true'>5</odd>
          <pair><a>1</a><b>2</b></pair><hex>00fF</hex>
        </item>
        """
    );

    [TestMethod]
    [DataRow("none", "Nothing is at 'none'")]
    [DataRow("@none", "Nothing is at '@none'")]
    [DataRow("nil", "is nil")]
    [DataRow("blank", "is empty")]
    public void NoValueIsNullOrAnError(string path, string reason)
    {
        Assert.IsNull(Item.Get<int?>(path));
        Assert.IsNull(Item.Get<Uri>(path));
        Assert.Contains(reason, Error(() => Item.Get<int>(path)).Message);
        Assert.Contains("Int32?", Error(() => Item.Get<int>(path)).Message);
    }

    [TestMethod]
    public void AStringIsAsItWasWritten()
    {
        Assert.AreEqual((" 7 ", 7), (Item.Get<string>("@id"), Item.Get<int>("@id")));
        Assert.AreEqual((" ", "12"), (Item.Get<string>("blank"), Item.Get<string>("pair")));
        Assert.AreEqual((null, null), (Item.Get<string>("nil"), Item.Get<string>("none")));
        Assert.IsEmpty(Item.Get<byte[]>("blank"));
    }

    [TestMethod]
    [DataRow("n", "3 values", 2, 11, "/item/n")]
    [DataRow("pair", "holds elements", 4, 3, "/item/pair")]
    [DataRow("odd", "yet has content", 3, 38, "/item/odd")]
    [DataRow("//hex", "'00fF' at '//hex' cannot be read as Int32", 4, 32, "/item/hex")]
    public void WhatWouldBeLostIsAnErrorAtItsPlace(string path, string reason, int line, int column, string where)
    {
        XmlScanException error = Error(() => Item.Get<int?>(path));

        Assert.Contains(reason, error.Message);
        Assert.AreEqual(
            (XmlErrorCode.InvalidValue, line, column, where),
            (error.Code, (int)error.Line, (int)error.Column, error.Path)
        );
    }

    [TestMethod]
    public void GetAllKeepsOrderAndNulls()
    {
        Assert.AreEqual("1 |  | 30", Scan.Joined(Item.GetAll<int?>("n")));
        Assert.IsEmpty(Item.GetAll<int>("none"));
        Assert.Contains("is nil", Error(() => Item.GetAll<int>("n")).Message);
    }

    [TestMethod]
    public void ConstructedAndChangedElementsAreReadAlike()
    {
        var made = new ElementNode("a", new ElementNode("b", new TextNode("1"), new TextNode("2")));

        Assert.AreEqual(12, made.Get<int>("b"));
        Assert.Contains("holds elements", Error(() => made.Get<int>(".")).Message);
        Assert.AreEqual(8, Item.WithAttribute("id", "8").Get<int>("pair/../@id"));
    }

    [TestMethod]
    public void AFunctionReadsOtherFormsUnderTheSameRules()
    {
        Assert.AreEqual("0 | 255", Scan.Joined(Item.Get("hex", Convert.FromHexString)));
        Assert.IsNull(Item.Get("none", Convert.FromHexString));
        Assert.AreEqual("7 | 14", Scan.Joined(Item.GetAll("pair/*", text => Item.Get<int>("@id") * (text[0] - '0'))));
        Assert.AreEqual("/item/pair/a", Error(() => Item.Get("pair/a", Convert.FromHexString)).Path);
        Assert.ThrowsExactly<IOException>(() => Item.Get<int>("hex", _ => throw new IOException()));
    }

    [TestMethod]
    public void AWrongPathOrTypeIsTheCallersFaultEvenWhereNothingMatches()
    {
        Assert.Contains("character 3", Assert.ThrowsExactly<ArgumentException>(() => Item.Get<int>("n[1]")).Message);
        Assert.ThrowsExactly<NotSupportedException>(() => Item.Get<Version>("none"));
    }

    [TestMethod]
    public void MadeUpPathsAreForgotten()
    {
        ValuePath first = ValuePath.Of("forgotten");
        for (int n = 0; n < 3000; n++)
        {
            Assert.IsNull(Item.Get<int?>($"n[@k='{n}']"));
        }

        Assert.AreNotSame(first, ValuePath.Of("forgotten"));
    }

    [TestMethod]
    public void AnErrorNamesItsFile()
    {
        using var folder = new TempFolder();
        string file = folder.Write("a.xml", "<r><i><v>x</v></i></r>");

        Assert.AreEqual(file, Error(() => XmlScanner.FileDom(file).Root.Child("i").Get<int>("v")).SourceName);
        Assert.AreEqual(file, Error(() => XmlRecords.Read(file, "i").Single().Child("v").Get<int>(".")).SourceName);
    }

    [TestMethod]
    public void AnAncestorGivesWhatWasKeptAndRefusesTheRest()
    {
        XmlSource source = RecordLog.Source("<shop><name>A</name><city>B</city><item/></shop>");
        RecordNode item = XmlRecords.Read(source, "item", new() { Keep = "/shop/name" }).Single();

        Assert.AreEqual("A", item.Get<string>("../name"));
        Assert.AreEqual(XmlErrorCode.NotKept, Error(() => item.Get<string>("../city")).Code);
        Assert.AreEqual(source.Name, Error(() => item.Parent.Get<int>("name")).SourceName);
    }

    [TestMethod]
    public void InAProjectionABadValueMakesABadRecord()
    {
        string xml = Feed.Of(30, n => n == 8 ? "<item>eight</item>" : null);
        List<BadRecord> bad = [];
        IEnumerable<int> Read(RecordOptions options) =>
            XmlRecords.Read(RecordLog.Source(xml), "item", item => item.Get<int>("."), options);

        Assert.AreEqual(30 * 31 / 2 - 8, Read(Feed.Parallel with { OnBadRecord = bad.Add }).Sum());
        Assert.AreEqual(
            (8, 9, XmlErrorCode.InvalidValue),
            ((int)bad.Single().Number, (int)bad[0].Line, bad[0].Problem.Code)
        );
        Assert.AreEqual(bad[0].Problem, Error(() => Read(Feed.Parallel).Sum()).Problem);
    }

    private static XmlScanException Error(Func<object> read) => Assert.ThrowsExactly<XmlScanException>(read);
}
