using System.Buffers;
using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary>A thread's buffer for making one line of JSON.</summary>
internal sealed class JsonLine
{
    [ThreadStatic]
    private static JsonLine? t_own;

    private readonly ArrayBufferWriter<byte> _buffer = new();

    private JsonLine() => Json = new(_buffer, DataOutput.JsonOptions);

    public Utf8JsonWriter Json { get; }

    public static JsonLine Start()
    {
        JsonLine line = t_own ??= new();
        line._buffer.ResetWrittenCount();
        line.Json.Reset();
        return line;
    }

    /// <summary>What was written, and a line break.</summary>
    public byte[] End()
    {
        Json.Flush();
        return [.. _buffer.WrittenSpan, (byte)'\n'];
    }
}
