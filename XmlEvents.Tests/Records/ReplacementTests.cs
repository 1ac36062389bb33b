using System.Text;

namespace XmlEvents.Tests;

[TestClass]
public sealed class ReplacementTests
{
    private const string Xsi = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";
    private const string Latin = "<?xml version='1.0' encoding='ISO-8859-1'?>";

    [TestMethod]
    [DataRow("<i  a = '&#65;' x='1'\r\n b=\"&e;\" ><k></k >&e;&#233;\r\n<x/><!--c\r\n--><?p  d?></i >", " x='1'|<x/>")]
    [DataRow("<i>\r\n  <k/>\r\n\r\n  <x>1</x>\r\n  <k />\r\n</i>", "  <x>1</x>\r\n")]
    [DataRow("<i><k xmlns:p='urn:p'><x/></k><k>&m;</k></i>", "<x/>")]
    [DataRow("<i x='1'>&m;</i>", " x='1'")]
    [DataRow("<i><u:k u:a='1'><x/></u:k></i>", "<x/>")]
    public void OnlyWhatIsRemovedChanges(string record, string removed)
    {
        string xml = $"<!DOCTYPE r [<!ENTITY e 'v'><!ENTITY m '<m/>t'>]><r xmlns:p='urn:p'>{record}</r>";
        string expected = removed
            .Split('|')
            .Aggregate(xml, (text, part) => text.Replace(part, "", StringComparison.Ordinal));
        Assert.AreEqual(expected, Rewrite(xml, item => item.Without("//x", "@x")));
    }

    [TestMethod]
    [DataRow("<i>]]<x/>></i>", "<i>]]&gt;</i>")]
    [DataRow("<i>]<x/>]<x/>></i>", "<i>]]&gt;</i>")]
    [DataRow("<i>a\r<x/>\nb</i>", "<i>a\r\n\nb</i>")]
    [DataRow("<i>&m;<x/><k a='1'/></i>", "<i><m/>t<k a=\"1\"/></i>")]
    public void SeamsAndEntitiesKeepTheirMeaning(string record, string expected)
    {
        const string Head = "<!DOCTYPE i [<!ENTITY m '<x/><m/>t'>]>";
        Assert.AreEqual(Head + expected, Rewrite(Head + record, item => item.Without("x")));
    }

    [TestMethod]
    public void NewPartsFollowTheRecordsStyle() =>
        Assert.AreEqual(
            "<j a = '&apos;' b='2' >\r\n<k >x\r\ny</k></j>",
            Rewrite("<i a = '1' >\r\n<k /></i>", item =>
                item.WithValue("@a", "'").WithAttribute("b", "2").WithValue("k", "x\ny").WithName("j")
            )
        );

    [TestMethod]
    [DataRow("<o><n/></o>", "<n xmlns=\"\"/>")]
    [DataRow("<o xmlns='urn:d' xmlns:z='urn:z'><n/></o>", "<n/>")]
    [DataRow("<o><p:n xmlns:p='urn:p'/></o>", "<p:n/>")]
    [DataRow("<o xmlns:p='urn:o'><p:n><p:m/></p:n></o>", "<p:n xmlns:p=\"urn:o\"><p:m/></p:n>")]
    [DataRow(
        $"<o {Xsi} xmlns='urn:d' xmlns:t='urn:t'><n xsi:type='t:T'/></o>",
        "<n xsi:type=\"t:T\" xmlns:t=\"urn:t\"/>"
    )]
    [DataRow($"<o {Xsi} xmlns:p='urn:p'><p:n xsi:type='T'/></o>", "<p:n xsi:type=\"T\" xmlns=\"\"/>")]
    [DataRow("<o xmlns='urn:d' xmlns:t='urn:t'><n>t:Fault</n></o>", "<n xmlns:t=\"urn:t\">t:Fault</n>")]
    public void AForeignElementDeclaresWhatItNeeds(string other, string expected)
    {
        const string Head = $"<r xmlns='urn:d' xmlns:p='urn:p' {Xsi}>\n";
        ElementNode foreign = Scan.Root(other).Children().Single();
        Assert.AreEqual($"{Head}{expected}</r>", Rewrite($"{Head}<i/></r>", _ => foreign));
        Assert.AreEqual($"{Head}<i>{expected}</i></r>", Rewrite($"{Head}<i/></r>", item => item.WithNodes(foreign)));
    }

    [TestMethod]
    public void AConstructedElementTakesTheNamespacesOfItsPlace() =>
        Assert.AreEqual(
            "<r xmlns='urn:d' xmlns:p='urn:p'><n><p:m/><o xmlns=\"\"/></n></r>",
            Rewrite("<r xmlns='urn:d' xmlns:p='urn:p'><i/></r>", _ => new ElementNode(
                "n",
                new ElementNode("p:m"),
                new ElementNode("o", "", [])
            ))
        );

    [TestMethod]
    public void APartOfTheRecordKeepsItsBytesAndNamespaces() =>
        Assert.AreEqual(
            "<r><p:k a='&#65;' xmlns:p='urn:p'>&#66;<b ></b></p:k></r>",
            Rewrite("<r><i xmlns:p='urn:p' xmlns:z='urn:z'><a><p:k a='&#65;'>&#66;<b ></b></p:k></a></i></r>", item =>
                item.Descendants("k").Single()
            )
        );

    [TestMethod]
    public void DefaultsAreWrittenOnlyWhereTheyWouldBeLost()
    {
        const string Head = "<!DOCTYPE r [<!ATTLIST i d CDATA 'v'>]>";
        var options = new ScannerOptions { DefaultAttributes = true };
        Assert.AreEqual($"{Head}<r><i/></r>", Rewrite($"{Head}<r><i x='1'/></r>", item => item.Without("@x"), options));
        Assert.AreEqual(
            $"{Head}<r><j d=\"v\"/></r>",
            Rewrite($"{Head}<r><i/></r>", item => item.WithName("j"), options)
        );
    }

    [TestMethod]
    public void NamespacesThatTheDtdDeclaresCount()
    {
        const string Head =
            "<!DOCTYPE p:r [<!ATTLIST p:r xmlns CDATA 'urn:d'><!ATTLIST k xmlns CDATA 'urn:k'>]><p:r xmlns:p='u'>";
        Assert.AreEqual(
            $"{Head}<n xmlns=\"\"><k xmlns=\"\"/></n></p:r>",
            Rewrite($"{Head}<i/></p:r>", _ => Scan.Root("<n><k/></n>"))
        );
        Assert.AreEqual(
            $"{Head}<i><k></k></i></p:r>",
            Rewrite($"{Head}<i><k><x/></k></i></p:r>", item => item.Without("//x"))
        );
    }

    [TestMethod]
    public void CharactersThatTheEncodingLacksBecomeReferences() =>
        Assert.AreEqual(
            $"{Latin}<i a=\"é&#8364;\">é&#128512;<![CDATA[a]]>&#8364;<![CDATA[<]]></i>",
            Rewrite(
                $"{Latin}<i/>",
                item =>
                    item.WithAttribute("a", "é€").WithNodes(new TextNode("é😀"), new TextNode("a€<", isCData: true)),
                encoding: Encoding.Latin1
            )
        );

    [TestMethod]
    public void WhatCannotBeWrittenIsRefusedAtTheRecord()
    {
        Node[][] contents =
        [
            [new ElementNode("語")],
            [new AttributeNode("語", "")],
            [new CommentNode("€")],
            [new InstructionNode("p", "€")],
            [new ElementNode("u:a")],
            [new AttributeNode("u:a", "")],
            [new AttributeNode("p:a", ""), new AttributeNode("q:a", "")],
            [new AttributeNode("p:a", "", "u"), new AttributeNode("p:b", "", "other")],
        ];
        foreach (Node[] content in contents)
        {
            XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() =>
                Rewrite($"{Latin}<r xmlns:p='u' xmlns:q='u'>\n <i/></r>", _ => new ElementNode("n", content))
            );
            Assert.AreEqual(
                (XmlErrorCode.CannotRewrite, 2L, 2L, "/r/i"),
                (error.Code, error.Line, error.Column, error.Path)
            );
        }
    }

    [TestMethod]
    public void DepthNeedsNoStack()
    {
        const int Depth = 30_000;
        string open = "<i>" + string.Concat(Enumerable.Repeat("<a k='1'>", Depth));
        string close = string.Concat(Enumerable.Repeat("</a>", Depth)) + "</i>";
        var options = new ScannerOptions { Limits = new() { MaxDepth = 2 * Depth } };
        Assert.AreEqual(open + close, Rewrite(open + "<x/>" + close, item => item.Without("//x"), options));
    }

    [TestMethod]
    public void ACopyOfEveryNodeGivesTheSameBytes()
    {
        foreach (string xml in XmlGen.Document.Seeded(300))
        {
            Assert.AreEqual(xml, Rewrite(xml, Rebuilt, selector: "/r"));
        }

        static ElementNode Rebuilt(ElementNode element) =>
            element
                .WithAttributes(element.Attributes)
                .WithNodes(element.Nodes.Select(node => node is ElementNode child ? Rebuilt(child) : node));
    }

    [TestMethod]
    [DataRow(true, Space.Preserve)]
    [DataRow(false, Space.Preserve)]
    [DataRow(true, Space.Normalize)]
    public void RandomEditsReadBackEqual(bool comments, Space space)
    {
        string[] documents = [.. XmlGen.Document.Seeded(400, seed: 7)];
        var options = new ScannerOptions { Comments = comments, Space = space };
        for (int index = 1; index < documents.Length; index++)
        {
            string xml = documents[index];
            if (index % 2 == 0)
            {
                xml = xml.Replace("one > two", "1<b>2</b><!--3-->", StringComparison.Ordinal);
            }

            var edits = new RandomEdits(index, Scan.Root(documents[index - 1], options));
            ElementNode wanted = null;
            string output = Rewrite(xml, record => wanted = edits.Apply(record), options, selector: "/r");
            ElementNode read = Scan.Root(output, options with { NamespaceConformant = true });

            // Reading normalises new text too.
            wanted = space == Space.Normalize ? Scan.Root(wanted.ToString(), options) : wanted;
            Assert.AreEqual(wanted, read, $"{xml}\n{output}");
        }
    }

    private static string Rewrite(
        string xml,
        Func<RecordNode, ElementNode> rewrite,
        ScannerOptions options = null,
        Encoding encoding = null,
        string selector = "i"
    )
    {
        encoding ??= Encoding.UTF8;
        using var output = new MemoryStream();
        XmlRecords.Rewrite(
            XmlSource.FromBytes(encoding.GetBytes(xml)),
            output,
            selector,
            rewrite,
            new RecordOptions { Scanner = options ?? new(), Threads = 1 }
        );
        return encoding.GetString(output.ToArray());
    }
}
