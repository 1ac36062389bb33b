namespace XmlEvents.Tests;

/// <summary>JSON with --stable.</summary>
[TestClass]
public sealed class StableJsonTests
{
    [TestMethod]
    [DataRow(
        "<i><w><n>A</n></w><t>a</t><s>5</s></i><i r='y'><t>b</t><t>\"</t><s c='E'>6</s></i><i/>",
        "",
        """
            {"@r":null,"w":{"n":"A"},"t":["a"],"s":{"@c":null,"#text":"5"}}
            {"@r":"y","w":null,"t":["b","\""],"s":{"@c":"E","#text":"6"}}
            {"@r":null,"w":null,"t":[],"s":null}
            """
    )]
    [DataRow(
        "<i><v/><o/></i><i><v xsi:nil='1'/><o xsi:nil='true'/></i><i><o xsi:nil='true' k='a'/></i>",
        "",
        """
            {"v":"","o":{"@k":null}}
            {"v":null,"o":null}
            {"v":null,"o":{"@k":"a"}}
            """
    )]
    [DataRow("<i>a</i><i/>", "", "\"a\"\n\"\"")]
    [DataRow("<i>a</i>", "--source-field s", """{"s":"<stdin>","#text":"a"}""")]
    [DataRow("<i><t>a</t></i>", "--array t", """{"t":["a"]}""")]
    [DataRow(
        "<i k='1'><t>a</t></i><i><t>b</t><t xsi:nil='true'/></i><i/>",
        "--field t=t --field k=@k --xpath n=count(t) --xpath has=boolean(@k)",
        """
            {"t":["a"],"k":"1","n":1,"has":true}
            {"t":["b",null],"k":null,"n":2,"has":false}
            {"t":[],"k":null,"n":0,"has":false}
            """
    )]
    public void EachKeyHasOneType(string records, string flags, string expected) =>
        Assert.AreEqual(new(0, expected + "\n", ""), Tabled.Run(records, $"--stable {flags}".TrimEnd()));

    [TestMethod]
    public void ALongValueIsWrittenWhole()
    {
        // It is written in pieces, and one ends inside a character.
        string text = new('€', 500_000);

        Assert.AreEqual($"\"a\"\n\"{text}\"\n\"b\"\n", Tabled.Run($"<i>a</i><i>{text}</i><i>b</i>", "--stable").Output);
    }
}
