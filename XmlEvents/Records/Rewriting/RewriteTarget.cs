using XmlEvents.Input.Encodings;
using XmlEvents.Markup;

namespace XmlEvents.Records.Rewriting;

/// <summary>
/// Writes a copy to one stream. A dropped record that stood alone on its line takes the line with it.
/// </summary>
/// <param name="stream">Where the copy goes. It stays open.</param>
/// <param name="needsRoot">Whether the output is one document, and not any number of them.</param>
internal sealed class RewriteTarget(Stream stream, bool needsRoot) : CopyTarget
{
    // A line with more blanks than this is written as it is, so that memory stays bounded.
    private const int MostBlanks = 64 << 10;

    // The current line, held back while it has only blanks.
    private readonly ByteWindow _blanks = new();
    private readonly TokenList _tokens = new();
    private EncodedOutput? _output;
    private bool _isLineBlank = true;
    private bool _hasLineLostRecord;

    // Whether a dropped line ended in CR, so that an LF would still belong to it.
    private bool _dropsLineFeed;

    private BracketGuard _brackets;
    private bool _hasRoot = !needsRoot;

    private static ReadOnlySpan<byte> Blank => " \t"u8;

    public override void Begin(OutputEncoding encoding) => _output = new(stream, encoding);

    public override void Between(ReadOnlySpan<byte> bytes)
    {
        if (!_hasRoot)
        {
            LookForRoot(bytes);
        }

        if (_isLineBlank)
        {
            bytes = FollowBlankLine(bytes);
        }

        if (bytes.IsEmpty)
        {
            return;
        }

        ReadOnlySpan<byte> settled = bytes.TrimEnd(Blank);
        _isLineBlank = settled is [.., (byte)'\n' or (byte)'\r'] && bytes.Length - settled.Length <= MostBlanks;
        Write(_isLineBlank ? settled : bytes);
        if (_isLineBlank)
        {
            _blanks.Append(bytes[settled.Length..]);
        }
    }

    public override void Record(ReadOnlySpan<byte> bytes)
    {
        _hasRoot = true;
        KeepLine();
        Write(bytes);
    }

    public override void Drop()
    {
        if (!_hasRoot)
        {
            throw new Fault(
                XmlErrorCode.CannotRewrite,
                "The record that would be left out is the root, and a document needs one. Select elements inside it."
            );
        }

        _hasLineLostRecord = _isLineBlank;
        _dropsLineFeed = false;
    }

    public override void End()
    {
        if (!_hasLineLostRecord)
        {
            KeepLine();
        }

        _blanks.Release();
        _output!.End();
    }

    public override ValueTask SendAsync(ReadMode mode) => _output!.SendAsync(mode);

    private void LookForRoot(ReadOnlySpan<byte> bytes)
    {
        _tokens.Clear();
        default(Framer).Frame(bytes, _tokens);
        for (int index = 0; index < _tokens.Count && !_hasRoot; index++)
        {
            _hasRoot = _tokens.At(index, bytes).OpensElement;
        }
    }

    /// <summary>
    /// Goes on with a line that has had only blanks. Drops it if it ends and has lost a record, and writes it if it
    /// ends otherwise or has more. Returns the bytes that are still to be written.
    /// </summary>
    private ReadOnlySpan<byte> FollowBlankLine(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (_dropsLineFeed)
            {
                _dropsLineFeed = false;
                bytes = bytes[(bytes[0] == '\n' ? 1 : 0)..];
            }

            ReadOnlySpan<byte> rest = bytes.TrimStart(Blank);
            bool fits = _blanks.Length + bytes.Length - rest.Length <= MostBlanks;
            if (fits && rest.IsEmpty)
            {
                _blanks.Append(bytes);
                return [];
            }

            if (!fits || !_hasLineLostRecord || rest[0] is not ((byte)'\n' or (byte)'\r'))
            {
                KeepLine();
                break;
            }

            _blanks.Truncate(0);
            _hasLineLostRecord = false;
            _dropsLineFeed = rest[0] == '\r';
            bytes = rest[1..];
        }

        return bytes;
    }

    private void KeepLine()
    {
        Write(_blanks.Span);
        _blanks.Truncate(0);
        _isLineBlank = false;
        _hasLineLostRecord = false;
        _dropsLineFeed = false;
    }

    private void Write(ReadOnlySpan<byte> bytes) => _output!.Write(_brackets.Add(bytes));
}
