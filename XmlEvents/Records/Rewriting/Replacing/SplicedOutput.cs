using System.Buffers;
using System.Text;

namespace XmlEvents.Records.Rewriting.Replacing;

/// <summary>
/// Joins copied bytes and new markup into UTF-8. Where they meet, it keeps "]]&gt;" and CR LF from forming.
/// </summary>
/// <param name="output">Receives the bytes.</param>
/// <param name="lineEnd">What a new line break is written as.</param>
internal sealed class SplicedOutput(IBufferWriter<byte> output, string lineEnd) : TextWriter
{
    // The last byte or character. It is compared only with ASCII.
    private int _last;

    public override Encoding Encoding => Encoding.UTF8;

    /// <summary>The first line end in some bytes, or LF if they have none.</summary>
    public static string LineEndOf(ReadOnlySpan<byte> bytes) =>
        bytes[Math.Max(0, bytes.IndexOfAny("\r\n"u8))..] switch
        {
            [(byte)'\r', (byte)'\n', ..] => "\r\n",
            [(byte)'\r', ..] => "\r",
            _ => "\n",
        };

    /// <summary>Adds whole nodes or a part of a tag, as they were written.</summary>
    public void Copy(ReadOnlySpan<byte> bytes)
    {
        bytes = _last == ']' ? BracketGuard.Escape(bytes, brackets: 2) : bytes;
        KeepBreaksApart(bytes.StartsWith((byte)'\n'));
        Append(bytes);
    }

    public override void Write(char value) => Write([value]);

    public override void Write(string? value) => Write(value.AsSpan());

    public override void Write(ReadOnlySpan<char> buffer)
    {
        int at;
        while ((at = buffer.IndexOf('\n')) >= 0)
        {
            Append(buffer[..at]);
            KeepBreaksApart(lineEnd == "\n");
            Append(lineEnd);
            buffer = buffer[(at + 1)..];
        }

        Append(buffer);
    }

    /// <summary>Doubles an LF that follows a CR, since a parser would read the pair as one line break.</summary>
    private void KeepBreaksApart(bool isLineFeedNext)
    {
        if (isLineFeedNext && _last == '\r')
        {
            Append("\n"u8);
        }
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        output.Write(bytes);
        _last = bytes.IsEmpty ? _last : bytes[^1];
    }

    private void Append(ReadOnlySpan<char> chars)
    {
        Encoding.UTF8.GetBytes(chars, output);
        _last = chars.IsEmpty ? _last : chars[^1];
    }
}
