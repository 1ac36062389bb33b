using System.Buffers;
using System.Text;

namespace XmlEvents;

/// <summary>Writes the element that takes a record's place.</summary>
internal static class ReplacementWriter
{
    /// <param name="replacement">The element.</param>
    /// <param name="record">The record.</param>
    /// <param name="written">The record's bytes, in UTF-8.</param>
    /// <param name="encoding">What the output will be converted to.</param>
    /// <param name="output">Receives UTF-8.</param>
    public static void Write(
        ElementNode replacement,
        RecordNode record,
        ReadOnlySpan<byte> written,
        OutputEncoding encoding,
        IBufferWriter<byte> output
    ) => Encoding.UTF8.GetBytes($"{replacement}", output);
}
