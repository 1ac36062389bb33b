using System.Buffers;
using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary>
/// The tool's checkpoint file: the library's checkpoint, and how much of the output goes with it. Users store it, so it
/// has a version.
/// </summary>
/// <param name="Checkpoint">Where reading goes on.</param>
/// <param name="Settings">The flags that shaped the output.</param>
/// <param name="Written">The records written.</param>
/// <param name="Skipped">The records skipped.</param>
/// <param name="Output">The output that they made.</param>
/// <param name="Rejects">The rejects that they made.</param>
internal sealed record ResumeFile(
    RecordCheckpoint Checkpoint,
    string Settings,
    long Written,
    long Skipped,
    FileMark Output,
    FileMark Rejects
)
{
    // Only a job of several documents needs the second.
    private const int FirstVersion = 1;
    private const int ListVersion = 2;

    /// <summary>A hash of the names of all the sources, if the job has a list of them.</summary>
    public string? Sources { get; init; }

    /// <summary>The sources and members that were passed over.</summary>
    public PassedSources Passed { get; init; }

    /// <summary>The fields and arrays that had matched nothing. A file without the list has none.</summary>
    public string[] Unmatched { get; init; } = [];

    /// <summary>Whether its run kept a <see cref="StartNote"/> for each output. Earlier releases did not.</summary>
    public bool HasStartNotes { get; init; } = true;

    private int Version => Sources is null && Passed == default ? FirstVersion : ListVersion;

    /// <summary>Null if there is no such file.</summary>
    public static ResumeFile? Load(string path, string settings)
    {
        if (FileFacts.Of(path).Kind == FileKind.Missing)
        {
            return null;
        }

        ResumeFile file = Naming(path, () => Parse(File.ReadAllText(path)));
        return file.Settings == settings
            ? file
            : throw Bad(
                path,
                $"The checkpoint was made with other flags: {file.Settings}. Repeat them, or delete it to start again."
            );
    }

    /// <summary>Reads a stored value, and has its errors name the file.</summary>
    public static T Naming<T>(string path, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (XmlScanException e)
        {
            throw Bad(path, e.Problem.Message);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new XmlScanException(new(XmlErrorCode.ReadFailed, $"The file cannot be read: {e.Message}", path));
        }
    }

    public byte[] ToJson()
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, DataOutput.JsonOptions))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WriteString("settings", Settings);
            json.WriteNumber("written", Written);
            json.WriteNumber("skipped", Skipped);
            json.WriteNumber("outputLength", Output.Length);
            json.WriteNumber("rejectsLength", Rejects.Length);
            json.WriteString("outputTail", Output.TailHash);
            json.WriteString("rejectsTail", Rejects.TailHash);
            if (Version == ListVersion)
            {
                json.WriteString("sources", Sources);
                json.WriteNumber("badSources", Passed.Bad);
                json.WriteNumber("unreadSources", Passed.Unread);
                json.WriteBoolean("startNotes", HasStartNotes);
            }

            if (Unmatched.Length > 0)
            {
                json.WriteStartArray("unmatched");
                Array.ForEach(Unmatched, json.WriteStringValue);
                json.WriteEndArray();
            }

            json.WritePropertyName("checkpoint");
            json.WriteRawValue(Checkpoint.ToString());
            json.WriteEndObject();
        }

        return bytes.WrittenSpan.ToArray();
    }

    private static ResumeFile Parse(string text)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(text);
            JsonElement root = document.RootElement;
            long Count(string name) =>
                root.GetProperty(name).GetInt64() is >= 0 and var count ? count : throw new FormatException();

            FileMark Mark(string length, string tail) =>
                new(Count(length), root.TryGetProperty(tail, out JsonElement hash) ? hash.GetString() : null);

            long version = Count("version");
            if (version is not (FirstVersion or ListVersion))
            {
                throw Bad("", $"The checkpoint is of version {version}, which this release cannot read.");
            }

            return new(
                RecordCheckpoint.Parse(root.GetProperty("checkpoint").GetRawText()),
                root.GetProperty("settings").GetString() ?? "",
                Count("written"),
                Count("skipped"),
                Mark("outputLength", "outputTail"),
                Mark("rejectsLength", "rejectsTail")
            )
            {
                Sources = version == ListVersion ? root.GetProperty("sources").GetString() : null,
                Passed = version == ListVersion ? new(Count("badSources"), Count("unreadSources")) : default,
                HasStartNotes = root.TryGetProperty("startNotes", out JsonElement notes) && notes.GetBoolean(),
                Unmatched = root.TryGetProperty("unmatched", out JsonElement names)
                    ? [.. names.EnumerateArray().Select(name => name.GetString() ?? "")]
                    : [],
            };
        }
        catch (Exception e)
            when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw Bad("", "This is not a checkpoint, or it is damaged. Delete it to start again.");
        }
    }

    private static XmlScanException Bad(string path, string message) =>
        new(new XmlProblem(XmlErrorCode.BadCheckpoint, message, path));
}
