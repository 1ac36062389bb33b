using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using XmlEvents.Markup;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// The lossy repairs of <see cref="ScannerOptions.Repair"/>. It works on runs of whole tokens, so it keeps no state
/// between them, and workers can repair their batches side by side.
/// </summary>
/// <param name="isDeclared">Whether the document's DTD declares an entity.</param>
internal sealed class RepairFilter(Func<string, bool> isDeclared)
{
    private readonly ArrayBufferWriter<byte> _output = new();
    private readonly TokenList _tokens = new();
    private readonly List<Edit> _edits = [];

    /// <summary>What the latest call changed, in order.</summary>
    public IReadOnlyList<Edit> Edits => _edits;

    /// <summary>
    /// Whether only the first edit that mends something is wanted. None does in a token that never ends.
    /// </summary>
    public bool StopsAtFirst { get; init; }

    /// <summary>The repaired bytes, which are good until the next call.</summary>
    public ReadOnlyMemory<byte> Apply(ReadOnlyMemory<byte> segment)
    {
        ReadOnlySpan<byte> data = segment.Span;
        _edits.Clear();
        SearchValues<byte> suspects = Damage.SuspectsIn(data);
        if (!data.ContainsAny(suspects))
        {
            return segment;
        }

        _output.ResetWrittenCount();
        _tokens.Clear();
        var framer = default(Framer);
        framer.Frame(data, _tokens);
        int done = 0;
        for (int i = 0; i < _tokens.Count; i++)
        {
            if (
                _tokens.At(i, data) is
                {
                    Kind: TokenKind.Comment
                        or TokenKind.CData
                        or TokenKind.Instruction
                        or TokenKind.Doctype
                        or TokenKind.Broken
                } literal
            )
            {
                Copy(data[done..literal.Start], null, suspects);
                Copy(literal.Bytes(data), literal.Kind, suspects);
                done = literal.End;
            }
        }

        Copy(data[done..(StopsAtFirst && framer.InToken ? framer.TokenStart : data.Length)], null, suspects);
        return _output.WrittenMemory;
    }

    private void Copy(ReadOnlySpan<byte> bytes, TokenKind? literal, SearchValues<byte> suspects)
    {
        int copied = 0;
        for (
            int at = 0, distance;
            !(StopsAtFirst && _edits.Count > 0) && (distance = bytes[at..].IndexOfAny(suspects)) >= 0;

        )
        {
            at += distance;
            Damage? found = Damage.At(bytes[at..], literal is null ? isDeclared : null, out int sound);

            // A broken token stays broken: dropping from it could make markup, even a DOCTYPE, that the framer never
            // saw.
            if (
                found is not { } damage
                || (literal == TokenKind.Broken && (StopsAtFirst || damage.Kind != RepairKind.StrayByte))
            )
            {
                at += sound;
                continue;
            }

            _output.Write(bytes[copied..at]);
            copied = at += Replace(bytes[at..], damage, literal);
        }

        _output.Write(bytes[copied..]);
    }

    /// <summary>
    /// Writes what replaces the damage that the bytes start with, and says how many of them it stands for.
    /// </summary>
    private int Replace(ReadOnlySpan<byte> bytes, Damage damage, TokenKind? literal)
    {
        (RepairKind kind, int length, string replacement) = damage;
        if (replacement.Length == 0 && bytes.Length > length)
        {
            (int taken, replacement) = KeepApart(bytes[length], literal);
            length += taken;
        }

        _edits.Add(new(kind, _output.WrittenCount, Encoding.UTF8.GetCharCount(bytes[..length]), replacement.Length));
        Encoding.UTF8.GetBytes(replacement, _output);
        return length;
    }

    /// <summary>
    /// Keeps the neighbours of a dropped character from making a delimiter or one CR LF, which the input does not have.
    /// It says what to put between them, and whether that stands for the next byte too.
    /// </summary>
    private (int Taken, string Filler) KeepApart(byte next, TokenKind? literal)
    {
        Span<byte> written = MemoryMarshal.AsMemory(_output.WrittenMemory).Span;
        written[written.TrimEnd((byte)'\r').Length..].Fill((byte)'\n');
        return (literal, written.IsEmpty ? '\0' : (char)written[^1], (char)next) switch
        {
            (null, ']', ']') => (1, "&#93;"),
            (null, ']' or '/', '>') => (1, "&#62;"),
            (TokenKind.CData, ']', ']' or '>') => (0, "]]><![CDATA["),


            (null or TokenKind.Doctype, '<', _)
            or
            (TokenKind.Doctype, '!', '-')
            or
            (TokenKind.Comment or TokenKind.Doctype, '-', '-' or '>')
            or (TokenKind.Instruction or TokenKind.Doctype, '?', '>') => (0, " "),
            _ => (0, ""),
        };
    }

    /// <summary>
    /// A change at an offset of the output, with the columns that it removed and added. Neither holds a line break.
    /// </summary>
    public readonly record struct Edit(RepairKind Kind, int Offset, int Removed, int Added)
    {
        public bool IsDrop => Kind is RepairKind.Control or RepairKind.Nul or RepairKind.NonCharacter;
    }
}
