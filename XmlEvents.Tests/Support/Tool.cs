using System.Diagnostics;
using System.Text;

namespace XmlEvents.Tests;

internal sealed record ToolRun(int ExitCode, string Output, string Error);

/// <summary>Runs the built command-line tool as a process.</summary>
internal static class Tool
{
    public static Process Start(string folder, params IEnumerable<string> arguments) =>
        StartProject("XmlEvents.Cli", folder, arguments);

    /// <summary>
    /// Starts any program of the solution from its own output folder, which lies beside ours and holds its own
    /// dependencies.
    /// </summary>
    public static Process StartProject(string project, string folder, params IEnumerable<string> arguments) =>
        Process.Start(Describe(project, folder, arguments));

    public static string AssemblyOf(string project) =>
        Path.Join(
            AppContext.BaseDirectory,
            "..",
            "..",
            project,
            new DirectoryInfo(AppContext.BaseDirectory).Name,
            project + ".dll"
        );

    public static ProcessStartInfo Describe(string project, string folder, IEnumerable<string> arguments) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [AssemblyOf(project), .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

    public static ToolRun Run(TempFolder folder, params IEnumerable<string> arguments) =>
        Finish(Start(folder.Root, arguments), []);

    /// <summary>Runs with the given standard input.</summary>
    public static ToolRun Pipe(string input, params IEnumerable<string> arguments) =>
        Finish(Start(Path.GetTempPath(), arguments), Encoding.UTF8.GetBytes(input));

    /// <summary>Reads the first character of the output and then closes it, as <c>head</c> does.</summary>
    public static (int ExitCode, string Error) RunAndCloseOutput(
        TempFolder folder,
        params IEnumerable<string> arguments
    )
    {
        using Process process = Start(folder.Root, arguments);
        process.StandardOutput.Read();
        process.StandardOutput.Close();
        string error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, error);
    }

    public static ToolRun Finish(Process process, byte[] input)
    {
        using (process)
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> error = process.StandardError.ReadToEndAsync();
            try
            {
                process.StandardInput.BaseStream.Write(input);
                process.StandardInput.Close();
            }
            catch (IOException)
            {
                // The tool may end without reading its input.
            }

            if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
            {
                process.Kill();
                Assert.Fail("The tool did not end.");
            }

            return new(process.ExitCode, output.Result, error.Result);
        }
    }
}
