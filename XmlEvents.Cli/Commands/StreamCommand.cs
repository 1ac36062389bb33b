using System.CommandLine;
using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary><c>xmlevents stream</c>.</summary>
internal static class StreamCommand
{
    public static Command Create()
    {
        var source = SourceFlags.ForOne(isOptional: true);
        Option<bool> infinite = Flag.Switch(
            "--infinite",
            "No element encloses the stream: print every top-level element."
        );
        Option<long?> maxSize = Flag.Number(
            "--max-element-size",
            "Bytes in one element (default 10M); 0 allows the most, 1,000,000,000.",
            least: 0
        );
        Option<bool> xmpp = Flag.Switch(
            "--xmpp",
            "Allow only what XMPP does, and give each error its stream condition."
        );
        var flags = new ScannerFlags();
        var command = new Command(
            "stream",
            "Print a stream's start, each complete element and its end as a line of JSON, as soon as each has arrived."
        );
        source.AddTo(command);
        command.AddAll(infinite, maxSize, xmpp);
        command.AddAll(
            flags.All.Where(flag => flag.Name is not ("--validation" or "--schema" or "--dtd" or "--repair"))
        );
        command.SetAction(parsed =>
        {
            FileClaims claims = FileClaims.ForPrinting();
            ScannerOptions reading = flags.Read(parsed, claims);
            bool isXmpp = parsed.GetValue(xmpp);
            var options = new PushParserOptions
            {
                Infinite = parsed.GetValue(infinite),
                Restricted = isXmpp,
                NamespaceConformant = isXmpp || reading.NamespaceConformant,
                Limits = reading.Limits,
            };
            using var parser = new XmlPushParser(
                parsed.GetValue(maxSize) is { } size
                    ? options with
                    {
                        MaxElementSize = size == 0 ? null : (int)size,
                    }
                    : options
            );
            OneDocument one = source.One(parsed, claims);
            return one.Read(reading, input =>
            {
                PrintAsync(parser.ReadAsync(input, reading), one.IsLive, isXmpp).GetAwaiter().GetResult();
                return ExitCode.Fine;
            });
        });
        return command;
    }

    private static async Task PrintAsync(IAsyncEnumerable<StreamEvent> events, bool isLive, bool isXmpp)
    {
        using DataOutput output = DataOutput.Standard();
        using var lines = new JsonLines(output);
        await foreach (StreamEvent next in events)
        {
            Write(lines.Json, next, isXmpp);
            lines.EndLine();
            if (next is StreamError failure)
            {
                throw failure.Error;
            }

            if (isLive)
            {
                output.Send();
            }
        }
    }

    private static void Write(Utf8JsonWriter json, StreamEvent next, bool isXmpp)
    {
        json.WriteStartObject();
        switch (next)
        {
            case StreamStart { Opening: var opening }:
                json.WriteString("event", "start");
                json.WriteString("name", opening.Name);
                NodeJson.WriteNamespace(json, opening.NamespaceUri);
                NodeJson.WriteAttributes(json, opening.Attributes);
                break;
            case StreamElement whole:
                json.WriteString("event", "element");
                json.WritePropertyName("node");
                NodeJson.Write(json, whole.Element);
                break;
            case StreamEnd end:
                json.WriteString("event", "end");
                json.WriteString("name", end.Opening.Name);
                break;
            case StreamError { Error: var error }:
                json.WriteString("event", "error");
                json.WriteString("code", error.Code.ToString());
                json.WriteString("message", error.Problem.Message);
                json.WriteNumber("line", error.Line);
                json.WriteNumber("column", error.Column);
                json.WriteString("path", error.Path);
                if (isXmpp)
                {
                    json.WriteString("condition", Xmpp.NameOf(Xmpp.ConditionFor(error)));
                }

                break;
        }

        json.WriteEndObject();
    }
}
