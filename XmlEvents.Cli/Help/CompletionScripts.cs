using System.CommandLine;
using System.CommandLine.Completions;

namespace XmlEvents.Cli;

/// <summary>
/// Writes a shell's completion of commands, flags and their fixed words. All else is completed as a file. The scripts
/// hold the words, so that pressing Tab starts no program.
/// </summary>
internal sealed class CompletionScripts(Command root)
{
    private string Commands => string.Join(' ', root.Subcommands.Select(command => command.Name));

    private IEnumerable<(Command Command, Option Flag, string Words)> Choices =>
        from command in root.Subcommands
        from flag in command.Options
        where TakesValue(flag)
        let words = WordsOf(flag)
        where words.Length > 0
        select (command, flag, words);

    public string Bash() =>
        $$"""
            _xmlevents() {
              local word=${COMP_WORDS[COMP_CWORD]} words=
              if [ "$COMP_CWORD" -eq 1 ]; then
                words='{{Commands}} --help --version'
              else
                case "${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]} $word" in
            {{ShellCases()}}
                esac
              fi
              COMPREPLY=($(compgen -W "$words" -- "$word"))
            }
            complete -o default -F _xmlevents xmlevents

            """;

    public string Zsh() =>
        $$"""
            #compdef xmlevents
            _xmlevents() {
              local line="${words[2]} ${words[CURRENT - 1]} ${words[CURRENT]}" offers=
              if (( CURRENT == 2 )); then
                offers='{{Commands}} --help --version'
              else
                case "$line" in
            {{ShellCases("offers")}}
                esac
              fi
              if [[ -n $offers ]]; then compadd -- ${=offers}; else _files; fi
            }
            if [[ $funcstack[1] == _xmlevents ]]; then _xmlevents "$@"; else compdef _xmlevents xmlevents; fi

            """;

    public string Fish() =>
        string.Concat(
            root.Subcommands.SelectMany(FishLines)
                .Prepend("-n __fish_use_subcommand -l version")
                .Prepend("-l help")
                .Select(line => $"complete -c xmlevents {line}\n")
        );

    public string PowerShell()
    {
        IEnumerable<string> entries = root
            .Subcommands.SelectMany(command =>
                new[] { ($"{command.Name} -", FlagsOf(command)), ($"{command.Name} {command.Name}", WordsOf(command)) }
            )
            .Concat(Choices.Select(each => ($"{each.Command.Name} {each.Flag.Name}", each.Words)))
            .Where(entry => entry.Item2.Length > 0)
            .Select(entry => $"        '{entry.Item1}' = '{entry.Item2}'");
        return $$"""
            Register-ArgumentCompleter -Native -CommandName xmlevents -ScriptBlock {
                param($word, $line, $cursor)
                $offers = @{
            {{string.Join('\n', entries)}}
                }
                $before = @($line.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor })
                $words = if ($before.Count -eq 1) { '{{Commands}} --help --version' }
                    elseif ($word.StartsWith('-')) { $offers["$($before[1]) -"] }
                    else { $offers["$($before[1]) $($before[-1])"] }
                "$words".Split(' ') | Where-Object { $_ -and $_.StartsWith($word) }
            }

            """;
    }

    private static bool TakesValue(Option flag) => flag.Arity.MaximumNumberOfValues > 0;

    private static string FlagsOf(Command command) =>
        string.Join(' ', command.Options.Select(flag => flag.Name).Append("--help"));

    private static string WordsOf(Command command) => string.Join(' ', command.Arguments.Select(WordsOf)).Trim();

    private static string WordsOf(Symbol symbol) =>
        string.Join(' ', symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label));

    private static IEnumerable<string> FishLines(Command command)
    {
        static string Quoted(string? text) =>
            $"'{text?.Replace(@"\", @"\\").Replace("'", @"\'").ReplaceLineEndings(" ")}'";

        string inside = $"-n '__fish_seen_subcommand_from {command.Name}'";
        yield return $"-n __fish_use_subcommand -f -a {command.Name} -d {Quoted(command.Description)}";
        if (WordsOf(command) is [_, ..] arguments)
        {
            yield return $"{inside} -f -a '{arguments}'";
        }

        foreach (Option flag in command.Options)
        {
            string value =
                !TakesValue(flag) ? ""
                : WordsOf(flag) is [_, ..] words ? $" -x -a '{words}'"
                : " -r";
            yield return $"{inside} -l {flag.Name[2..]}{value} -d {Quoted(flag.Description)}";
        }
    }

    /// <summary>The branches for a text of the command, the word before, and the word that is typed.</summary>
    private string ShellCases(string variable = "words")
    {
        IEnumerable<(string Pattern, string Words)> cases =
        [
            .. Choices.Select(each => ($"'{each.Command.Name} {each.Flag.Name} '*", each.Words)),
            .. root.Subcommands.Select(command => ($"'{command.Name} '*' -'*", FlagsOf(command))),
            .. root.Subcommands.Select(command => ($"'{command.Name} {command.Name} '*", WordsOf(command))),
        ];
        return string.Join(
            '\n',
            cases
                .Where(each => each.Words.Length > 0)
                .Select(each => $"      {each.Pattern}) {variable}='{each.Words}' ;;")
        );
    }
}
