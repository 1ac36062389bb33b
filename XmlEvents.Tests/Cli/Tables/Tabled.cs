namespace XmlEvents.Tests;

/// <summary>What the tests of tables share.</summary>
internal static class Tabled
{
    public const string Xsi = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";

    /// <summary>Pipes some records named <c>i</c> through <c>records</c>.</summary>
    public static ToolRun Run(string records, string flags) =>
        Tool.Pipe($"<r {Xsi}>{records}</r>", $"records - --select i {flags}".Split(' '));

    public static string Repeat(int count, Func<int, string> record) =>
        string.Concat(Enumerable.Range(0, count).Select(record));
}
