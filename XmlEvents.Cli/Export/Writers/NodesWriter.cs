namespace XmlEvents.Cli;

/// <summary>Each record as a line of JSON that keeps order, mixed content, comments and instructions.</summary>
internal sealed class NodesWriter : LineWriter
{
    public override byte[] Line(RecordNode record, RecordNotes notes)
    {
        var line = JsonLine.Start();
        NodeJson.Write(line.Json, record);
        return line.End();
    }
}
