using System.Text;

namespace XmlEvents.Cli;

/// <summary>Each record as standalone XML, followed by a line break.</summary>
internal sealed class XmlLinesWriter : LineWriter
{
    public override byte[] Line(RecordNode record, RecordNotes notes) => Encoding.UTF8.GetBytes($"{record}\n");
}
