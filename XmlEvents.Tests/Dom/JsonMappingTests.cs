using System.Text;
using System.Text.Json;

namespace XmlEvents.Tests;

/// <summary>Whitespace in JSON, and the losses that are told.</summary>
[TestClass]
public sealed class JsonMappingTests
{
    [TestMethod]
    [DataRow("<i>\n <a>1</a>\n <a>2</a>\n <b>\n </b>\n</i>", """{"a":["1","2"],"b":null}""", "")]
    [DataRow("<i><a> 1 </a><b> 2</b></i>", """{"a":"1","b":"2"}""", "Whitespace a")]
    [DataRow("<i> </i>", "null", "Whitespace i")]
    [DataRow("<i><a>x <b/> y </a></i>", """{"a":{"b":null,"#text":"x  y"}}""", "MixedContent a")]
    [DataRow("<i><a/><b/><a/></i>", """{"a":[null,null],"b":null}""", "Order i")]
    [DataRow("<i>a<!--c-->b<?p?></i>", "\"ab\"", "Comment i,Instruction i")]
    [DataRow("<r xml:space='preserve'><i> <![CDATA[a]]> </i></r>", "\" a \"", "")]
    [DataRow("<r xml:space='preserve'><i><a/> <a/></i></r>", """{"a":[null,null],"#text":" "}""", "MixedContent i")]
    [DataRow(
        "<r xml:space='preserve'><i><a xml:space='default'><b> 1 </b></a><c> 2 </c></i></r>",
        """{"a":{"@xml:space":"default","b":"1"},"c":" 2 "}""",
        "Whitespace b"
    )]
    public void EachKindOfLossIsToldOnce(string xml, string json, string losses) =>
        Assert.AreEqual((json, losses), Write(xml, new()));

    [TestMethod]
    public void WithoutTrimmingOnlyIndentationGoes() =>
        Assert.AreEqual(
            ("""{"a":" 1 ","b":{"@k":"v","#text":" "}}""", ""),
            Write("<i>\n <a> 1 </a>\n <b k='v'> </b>\n</i>", new() { Trim = false })
        );

    [TestMethod]
    public void AConstructedElementPreservesSpaceToo() =>
        Assert.AreEqual(
            "\" 1 \"",
            new ElementNode("r", new AttributeNode("xml:space", "preserve"), new ElementNode("a", new TextNode(" 1 ")))
                .Child("a")!
                .ToJson()
        );

    private static (string Json, string Losses) Write(string xml, JsonMapping mapping)
    {
        List<string> losses = [];
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes))
        {
            RecordNode record = XmlRecords.Read(XmlSource.FromString(xml), "i").Single();
            mapping.Write(record, writer, (loss, at) => losses.Add($"{loss} {at.Name}"));
        }

        return (Encoding.UTF8.GetString(bytes.ToArray()), string.Join(',', losses));
    }
}
