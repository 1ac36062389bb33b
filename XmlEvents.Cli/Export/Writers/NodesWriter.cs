namespace XmlEvents.Cli;

/// <summary>Each record as a line of JSON that keeps order, mixed content, comments and instructions.</summary>
internal sealed class NodesWriter : LineWriter
{
    protected override void WriteLine(RecordNode record, RecordNotes notes, LineBuffer line)
    {
        NodeJson.Write(line.Json, record);
        line.EndJson();
        line.Write("\n"u8);
    }
}
