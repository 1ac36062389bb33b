using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using CsCheck;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tests;

[TestClass]
public sealed class NodeReaderTests
{
    private static readonly Func<XmlReader, object>[] Moves =
    [
        reader => reader.Read(),
        reader => reader.Read(),
        reader => reader.Read(),
        reader => reader.MoveToNextAttribute(),
        reader => reader.MoveToFirstAttribute(),
        reader => reader.MoveToAttribute("p:k"),
        reader => reader.MoveToAttribute("q", NodeName.XmlnsNamespace),
        reader => reader.MoveToElement(),
        reader => reader.ReadAttributeValue(),
        reader => reader.Depth > 1 ? reader.ReadInnerXml() : "",
        reader => reader.Depth > 1 ? reader.ReadToNextSibling("a") : false,
    ];

    [TestMethod]
    public void AnyMovesShowWhatAReaderOfTheTextShows()
    {
        var random = new Random(1);
        foreach (string xml in XmlGen.Document.Seeded(150))
        {
            ElementNode root = Scan.Root(xml.Replace("<item", "<item xml:space='preserve'", StringComparison.Ordinal));
            ElementNode moved = new("x:top", "urn:x", [new ElementNode("y", "urn:y", root.Nodes)]);
            IEnumerable<ElementNode> inner = root.Children().Where(child => child.Language == "");
            foreach (ElementNode element in inner.Append(root).Append(moved))
            {
                using XmlReader ours = element.CreateReader();
                using XmlReader theirs = TextReader(element.ToString());
                while (!theirs.EOF)
                {
                    Func<XmlReader, object> move = Moves[random.Next(Moves.Length)];
                    Assert.AreEqual(move(theirs), move(ours), xml);
                    Assert.AreEqual(Describe(theirs), Describe(ours), xml);
                }
            }
        }
    }

    [TestMethod]
    public void BytesAreReadAsFromText()
    {
        Gen<string> contents = XmlGen
            .AnyOf("AB", "0f1E", "C", " \n", "<![CDATA[12]]>", "<!--c-->", "<?p?>", "<i/>", "!")
            .Array[0, 5]
            .Select(XmlGen.AnyOf("", "", "=="), (pieces, padding) => string.Concat(pieces) + padding);
        Func<XmlReader, byte[], int>[] calls =
        [
            (reader, buffer) => reader.ReadElementContentAsBase64(buffer, 1, 2),
            (reader, buffer) => reader.ReadElementContentAsBinHex(buffer, 1, 2),
            (reader, buffer) => reader.ReadContentAsBase64(buffer, 1, 2),
            (reader, buffer) => reader.ReadContentAsBinHex(buffer, 1, 2),
        ];
        foreach (string content in contents.Seeded(300))
        {
            ElementNode root = Scan.Root($"<r><b>{content}</b><after k='0f1E'/></r>");
            foreach ((int index, Func<XmlReader, byte[], int> call) in calls.Index())
            {
                for (int reads = 2; reads <= 3; reads++)
                {
                    Assert.AreEqual(
                        ReadBytes(TextReader(root.ToString()), reads, call),
                        ReadBytes(root.CreateReader(), reads, call),
                        $"Call {index} after {reads} reads of {content}"
                    );
                }
            }
        }
    }

    [TestMethod]
    public void ReadingOnAfterSomeBytesDropsTheRest()
    {
        const string Xml = "<r k='AQID'><b>AQID</b><c/><d/></r>";
        foreach (XmlReader reader in (XmlReader[])[TextReader(Xml), Scan.Root(Xml).CreateReader()])
        {
            byte[] bytes = new byte[3];
            Assert.IsTrue(reader.Read() && reader.MoveToFirstAttribute());
            Assert.AreEqual(2, reader.ReadContentAsBase64(bytes, 0, 2));
            Assert.IsTrue(reader.Read());
            Assert.AreEqual(1, reader.ReadElementContentAsBase64(bytes, 2, 1));
            Assert.IsTrue(reader.Read());
            Assert.AreEqual(("010201", "d"), (Convert.ToHexString(bytes), reader.Name));
        }
    }

    [TestMethod]
    public void ChunksKeepSurrogatePairsWhole()
    {
        using XmlReader reader = Scan.Root("<a>x😀yz</a>").CreateReader();
        char[] buffer = new char[2];
        string Chunk() => new(buffer, 0, reader.ReadValueChunk(buffer, 0, 2));

        Assert.IsTrue(reader.Read());
        Assert.ThrowsExactly<InvalidOperationException>(Chunk);
        Assert.IsTrue(reader.Read());
        Assert.AreEqual("x | 😀 | yz | yz | ", Scan.Joined([Chunk(), Chunk(), reader.Value, Chunk(), Chunk()]));
    }

    [TestMethod]
    public void AnInnerElementKeepsWhatItInheritsAndWhereItStood()
    {
        ElementNode root = Scan.Root(
            """
            <!DOCTYPE r [<!ATTLIST a d CDATA 'v'>]>
            <r xmlns:p='urn:p' xml:lang='de' xml:space='preserve' xml:base='http://a.test/x/'>
              <a xml:base='y/'> <![CDATA[c]]></a>
            </r>
            """,
            new() { DefaultAttributes = true }
        );
        using XmlReader reader = root.Child("a").CreateReader();
        var place = (IXmlLineInfo)reader;

        Assert.IsTrue(reader.Read());
        Assert.AreEqual(("de", "http://a.test/x/y/"), (reader.XmlLang, reader.BaseURI));
        Assert.AreEqual(("urn:p", 3, 3), (reader.GetAttribute("xmlns:p"), place.LineNumber, place.LinePosition));
        Assert.IsTrue(reader.MoveToAttribute("d") && reader.IsDefault);
        Assert.IsTrue(reader.Read() && reader.NodeType == XmlNodeType.SignificantWhitespace);
        Assert.IsTrue(reader.Read());
        Assert.AreEqual((XmlNodeType.CDATA, 21), (reader.NodeType, place.LinePosition));
        reader.Close();
        Assert.AreEqual((false, ReadState.Closed), (reader.Read(), reader.ReadState));
    }

    [TestMethod]
    public void NeighbouringTextIsOneNodeAndEmptyTextIsNone()
    {
        var element = new ElementNode(
            "a",
            new TextNode(""),
            new ElementNode("b"),
            new TextNode(" "),
            new TextNode("x")
        );
        using XmlReader reader = element.CreateReader();

        Assert.IsTrue(reader.Read() && reader.Read() && reader.Name == "b" && reader.Read());
        Assert.AreEqual((XmlNodeType.Text, " x"), (reader.NodeType, reader.Value));
    }

    [TestMethod]
    public void DocumentsLoadFromIt()
    {
        foreach (ElementNode root in XmlGen.Document.Seeded(60).Select(xml => Scan.Root(xml)))
        {
            var document = new XmlDocument { PreserveWhitespace = true };
            document.Load(root.CreateReader());
            XDocument expected = XDocument.Load(TextReader(root.ToString()));

            Assert.AreEqual(expected.ToString(), XDocument.Load(root.CreateReader()).ToString());
            Assert.AreEqual(root.Text, document.DocumentElement.InnerText);
        }
    }

    [TestMethod]
    public void AValidatingReaderFindsErrorsAtTheirLines()
    {
        var settings = new XmlReaderSettings
        {
            ConformanceLevel = ConformanceLevel.Fragment,
            ValidationType = ValidationType.Schema,
        };
        List<int> lines = [];
        settings.ValidationEventHandler += (_, e) => lines.Add(e.Exception.LineNumber);
        settings.Schemas.Add(
            null,
            TextReader(
                $"""
                <schema xmlns='{XmlSchema.Namespace}'><element name='a'><complexType>
                  <sequence><element name='n' type='decimal' maxOccurs='9'/></sequence>
                </complexType></element></schema>
                """
            )
        );
        ElementNode root = Scan.Root(
            $"""
            <r xmlns:i='{XmlSchema.InstanceNamespace}' xmlns:x='{XmlSchema.Namespace}'><a>
              <n i:type='x:int'>1</n>
              <n i:type='x:int'>1.5</n>
              <n>1.5</n>
            </a></r>
            """
        );

        Assert.HasCount(3, XElement.Load(XmlReader.Create(root.Child("a").CreateReader(), settings)).Elements());
        Assert.AreEqual("3", Scan.Joined(lines));
    }

    private static XmlReader TextReader(string xml) => XmlReader.Create(new StringReader(xml));

    private static string ReadBytes(XmlReader reader, int reads, Func<XmlReader, byte[], int> call)
    {
        byte[] buffer = new byte[3];
        List<byte> bytes = [];
        try
        {
            for (int i = 0; i < reads; i++)
            {
                reader.Read();
            }

            int count;
            while ((count = call(reader, buffer)) > 0)
            {
                bytes.AddRange(buffer.AsSpan(1, count));
            }

            return $"{Convert.ToHexString([.. bytes])} {reader.NodeType} {reader.Name}";
        }
        catch (Exception e) when (e is XmlException or InvalidOperationException)
        {
            return e.GetType().Name;
        }
    }

    private static string Describe(XmlReader reader)
    {
        if (reader.ReadState != ReadState.Interactive)
        {
            return $"{reader.ReadState} {reader.NodeType} {reader.Depth} {reader.Name}";
        }

        var resolver = (IXmlNamespaceResolver)reader;
        string[] names =
        [
            reader.Name,
            reader.Prefix,
            reader.LocalName,
            reader.NamespaceURI,
            reader.LookupNamespace("q"),
        ];
        Assert.IsTrue(names.All(name => name is null || ReferenceEquals(name, reader.NameTable.Get(name))));
        return Scan.Joined<object>([
            .. names,
            reader.NodeType,
            reader.Depth,
            reader.HasValue,
            reader.Value,
            reader.IsEmptyElement,
            reader.XmlLang,
            reader.XmlSpace,
            reader.AttributeCount,
            reader.GetAttribute("id"),
            reader.GetAttribute("k", "urn:p"),
            reader.LookupNamespace(""),
            resolver.LookupPrefix("urn:q"),
            resolver.LookupPrefix("urn:d1"),
            .. Enum.GetValues<XmlNamespaceScope>()
                .Select(scope => Scan.Joined(resolver.GetNamespacesInScope(scope).OrderBy(each => each.Key))),
        ]);
    }
}
