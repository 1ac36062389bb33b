using System.Diagnostics;

namespace XmlEvents.Tests;

/// <summary>Runs the tool with some variables set, and with none of the machine's proxies.</summary>
internal static class ToolEnvironment
{
    public static ToolRun Run(TempFolder folder, string arguments, params (string Name, string Value)[] variables)
    {
        ProcessStartInfo start = Tool.Describe("XmlEvents.Cli", folder.Root, arguments.Split(' '));
        foreach (string name in start.Environment.Keys.Where(IsOfProxy).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach ((string name, string value) in variables)
        {
            start.Environment[name] = value;
        }

        return Tool.Finish(Process.Start(start), []);
    }

    private static bool IsOfProxy(string name) => name.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase);
}
