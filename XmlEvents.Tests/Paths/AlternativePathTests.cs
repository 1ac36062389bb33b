using System.Data.Common;

namespace XmlEvents.Tests;

/// <summary>Paths with '|', and paths that no name can match, wherever a path is taken.</summary>
[TestClass]
public sealed class AlternativePathTests
{
    private const string Item = "<i k='0'><secret>1</secret><pin>2</pin><name>n</name></i>";

    [TestMethod]
    public void ValuesComeFromEitherBranch()
    {
        ElementNode item = Scan.Root(Item);

        Assert.AreEqual(2, item.Get<int>("code|pin"));
        Assert.AreEqual("0 | 1 | 2", Scan.Joined(item.GetAll<int>("pin|secret|@k")));
    }

    [TestMethod]
    public void EditsReachEachNodeOfEveryBranchOnce()
    {
        ElementNode item = Scan.Root(Item);

        Assert.AreEqual("<i><name>n</name></i>", $"{item.Without("secret|pin|@k")}");
        Assert.AreEqual("<i k=\"0\"><name>n</name></i>", $"{item.Replace("secret|pin", _ => null)}");
        Assert.AreEqual(
            "0! | 2!",
            Scan.Joined(item.WithValue("@k|pin|//pin|//@k", old => old + "!").GetAll<string>("@k|pin"))
        );
    }

    [TestMethod]
    public void AColumnKeepsWhatEachBranchReaches()
    {
        using DbDataReader table = XmlRecords.OpenTable(
            XmlSource.FromString("<r><g><a>1</a><i/></g><g><b>2</b><i/></g></r>"),
            "i",
            [RecordColumn.Of<int>("v", "../a|../b")]
        );

        Assert.AreEqual("1 | 2", Scan.Joined(table.Cast<DbDataRecord>().Select(row => row.GetInt32(0))));
    }

    [TestMethod]
    [DataRow("secret,pin")]
    [DataRow("secret;pin")]
    [DataRow("secret|")]
    [DataRow("<secret>")]
    [DataRow("a\\b")]
    [DataRow("@k?")]
    [DataRow("{urn:x}p:a")]
    public void APathThatNoNameCanMatchIsRefused(string path)
    {
        ElementNode item = Scan.Root(Item);

        Assert.ThrowsExactly<ArgumentException>(() => item.Get<string>(path));
        Assert.ThrowsExactly<ArgumentException>(() => item.Without(path));
        Assert.ThrowsExactly<ArgumentException>(() => RecordColumn.Of<string>("v", path));
    }

    [TestMethod]
    [DataRow("filter - --select i --drop secret,pin")]
    [DataRow("filter - --select i --drop secret|.")]
    [DataRow("records - --select i --field v=secret,pin")]
    public void TheToolRefusesSuchAPath(string command)
    {
        ToolRun run = Tool.Pipe(Item, command.Split(' '));

        Assert.AreEqual((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("error Usage", run.Error);
    }

    [TestMethod]
    public void DropRemovesEveryBranchAndNamesOneThatMatchesNothing()
    {
        ToolRun run = Tool.Pipe($"<r>{Item}</r>", "filter - --select i --drop secret|@k|pin|pim".Split(' '));

        Assert.AreEqual("<r><i><name>n</name></i></r>", run.Output);
        Assert.Contains("NoMatch: The branch 'pim' of --drop", run.Error.TrimEnd().Split('\n').Single());
    }
}
