using System.Text;
using XmlEvents.Records.Rewriting;
using XmlEvents.Records.Rewriting.Formatting;

namespace XmlEvents.Tests;

/// <summary>Formats documents as the tool does.</summary>
internal static class Formatted
{
    public static FormatOptions Indent { get; } = new();

    public static FormatOptions Minify { get; } = new() { Minify = true };

    public static RecordOptions Whole { get; } = new() { Threads = 1 };

    public static string Text(string xml, FormatOptions layout, RecordOptions reading = null) =>
        Encoding.UTF8.GetString(Bytes(Encoding.UTF8.GetBytes(xml), layout, reading));

    public static byte[] Bytes(byte[] xml, FormatOptions layout, RecordOptions reading = null)
    {
        using var output = new MemoryStream();
        Write(xml, output, layout, reading);
        return output.ToArray();
    }

    public static void Write(byte[] xml, Stream output, FormatOptions layout, RecordOptions reading) =>
        new DocumentCopy(XmlSource.FromBytes(xml), null, new FormatTarget(output, layout), reading ?? Whole).Run();
}
