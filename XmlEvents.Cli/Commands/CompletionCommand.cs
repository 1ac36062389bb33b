using System.CommandLine;
using System.Text;

namespace XmlEvents.Cli;

/// <summary><c>xmlevents completion</c>.</summary>
internal static class CompletionCommand
{
    public static Command Create()
    {
        var shell = new Argument<string>("SHELL") { Description = "Which shell the script is for." };
        shell.AcceptOnlyFromAmong("bash", "zsh", "fish", "powershell");
        var command = new Command("completion", "Print a script that makes a shell complete commands and flags.")
        {
            shell,
        };
        command.SetAction(parsed =>
        {
            var scripts = new CompletionScripts(parsed.RootCommandResult.Command);
            string script = parsed.GetValue(shell) switch
            {
                "bash" => scripts.Bash(),
                "zsh" => scripts.Zsh(),
                "fish" => scripts.Fish(),
                _ => scripts.PowerShell(),
            };
            using DataOutput output = DataOutput.Standard();
            output.Write(Encoding.UTF8.GetBytes(script.ReplaceLineEndings("\n")));
        });
        return command;
    }
}
