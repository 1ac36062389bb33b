namespace XmlEvents.Cli;

/// <summary>Each record as standalone XML, followed by a line break.</summary>
internal sealed class XmlLinesWriter : LineWriter
{
    protected override void WriteLine(RecordNode record, RecordNotes notes, LineBuffer line)
    {
        record.WriteTo(line.Text);
        line.Text.Write('\n');
        line.Text.Flush();
    }
}
