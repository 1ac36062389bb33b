using System.CommandLine;

namespace XmlEvents.Cli;

/// <summary><c>xmlevents split</c>.</summary>
internal static class SplitCommand
{
    public static Command Create()
    {
        var source = SourceFlags.ForOne();
        Option<long?> parts = Flag.Number("--parts", "How many parts to make.", most: 1_000_000);
        parts.Required = true;
        Option<string[]> fields = Flag.Repeatable(
            "--field",
            "NAME=PATH",
            "A field that the parts will be read with, so that the plan holds the ancestors' children that it reaches."
        );
        var flags = new RecordFlags();
        var command = new Command(
            "split",
            "Print a plan that divides the records into parts, a JSON line each, for 'records --plan FILE --part K'."
        );
        source.AddTo(command);
        command.AddAll(parts, fields);
        command.AddAll([.. flags.Own, .. flags.Scanning]);
        command.SetAction(parsed =>
        {
            FileClaims claims = FileClaims.ForPrinting();
            OneDocument one = source.One(parsed, claims);
            RecordOptions options = flags.Read(parsed, claims) with
            {
                KeepFor = [.. (parsed.GetValue(fields) ?? []).Select(field => PathField.Parse(field).Path)],
            };
            IReadOnlyList<RecordPart> plan = one.Read(options.Scanner, input =>
                ProgressBar.ForBytes(input.Name, printsAsItGoes: false, options.Scanner, watched =>
                    XmlRecords.Split(
                        input,
                        flags.Selector(parsed),
                        (int)parsed.GetValue(parts)!,
                        options with
                        {
                            Scanner = watched,
                        }
                    )
                )
            );
            using DataOutput output = DataOutput.Standard();
            using StreamWriter writer = output.CreateTextWriter();
            foreach (RecordPart part in plan)
            {
                writer.WriteLine(part);
            }
        });
        return command;
    }
}
