namespace XmlEvents.Tests;

/// <summary>--where and --xpath.</summary>
[TestClass]
public sealed class RecordsChoiceTests
{
    private const string Shop =
        "<shop xmlns='urn:s' day='3'><o id='1'><t>a</t><sum>5</sum></o><o id='2'><t>b</t><t>c</t><sum>12.50</sum></o>"
        + "<o id='3'><sum>none</sum></o></shop>";

    [TestMethod]
    [DataRow("--where sum>10 --field id=@id", "{\"id\":\"2\"}\n")]
    [DataRow("--where t --format count", "2\n")]
    [DataRow("--where @id>1 --limit 1 --format csv --field id=@id", "id\r\n2\r\n")]
    [DataRow("--where @id=../@day --format xml", "<o id=\"3\" xmlns=\"urn:s\"><sum>none</sum></o>\n")]
    [DataRow("--where not(t) --field t=t", "{\"t\":null}\n")]
    [DataRow(
        "--xpath n=number(sum) --field id=@id --xpath has=boolean(t) --xpath t=t",
        """
            {"n":5,"id":"1","has":true,"t":"a"}
            {"n":12.5,"id":"2","has":true,"t":["b","c"]}
            {"n":null,"id":"3","has":false,"t":null}

            """
    )]
    [DataRow(
        "--format csv --xpath n=-sum --xpath has=not(t) --xpath t=t --xpath z=-0",
        "n,has,t,z\r\n-5,false,a,0\r\n-12.5,false,b|c,0\r\n,true,,0\r\n"
    )]
    public void XPathChoosesRecordsAndValues(string flags, string expected) =>
        Assert.AreEqual(new(0, expected, ""), Tool.Pipe(Shop, $"records - --select o {flags}".Split(' ')));

    [TestMethod]
    public void KeptChildrenComeBeforeTheRecord() =>
        Assert.AreEqual(
            new(0, """{"t":["A","B"],"last":"B","up":"H"}""" + "\n", ""),
            Tool.Pipe(
                "<r><h><n>H</n></h><g><t>A</t><t>B</t><i/><i k='1'/></g></r>",
                (
                    "records - --select i --keep t|h --where @k --xpath t=../t "
                    + "--xpath last=preceding-sibling::t[1] --xpath up=/r/h/n"
                ).Split(' ')
            )
        );

    [TestMethod]
    [DataRow("--select o --where upper(t)", "'upper(t)' of --where cannot be used. XPath 1.0 has no function upper()")]
    [DataRow("--select o --xpath t", "--xpath takes NAME=XPATH")]
    [DataRow("--select o --field t=t[1]", "It is XPath, which --xpath takes")]
    [DataRow("--select o[sum>1]", "--where")]
    public void ARefusalComesBeforeAnyReading(string flags, string cause)
    {
        ToolRun run = Tool.Pipe("no XML", $"records - {flags}".Split(' '));

        Assert.AreEqual((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }
}
