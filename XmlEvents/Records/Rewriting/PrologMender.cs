using System.Buffers;
using System.Text;
using XmlEvents.Input.Encodings;
using XmlEvents.Markup;

namespace XmlEvents.Records.Rewriting;

/// <summary>
/// Corrects the prologs of a copy. A declaration gets the encoding that is written, and the version that the input had.
/// A DOCTYPE that was ignored is unchecked, and so is left out.
/// </summary>
internal sealed class PrologMender(RecordJob job)
{
    private readonly TokenList _tokens = new();
    private bool _hasSeenDeclaration;

    // Only joined documents have a prolog after an element.
    private bool _isDone =
        !job.Options.Scanner.IgnoreDtd
        && !job.Options.Many
        && !job.Input.IsVersion11
        && (job.Input.Label is not { } label || job.OutputEncoding.IsNamedBy(label));

    /// <summary>Takes the next bytes outside the records.</summary>
    public ReadOnlySpan<byte> Mend(ReadOnlySpan<byte> bytes)
    {
        if (_isDone || !bytes.Contains((byte)'<'))
        {
            return bytes;
        }

        var mended = new ArrayBufferWriter<byte>();
        int done = 0;
        _tokens.Clear();
        default(Framer).Frame(bytes, _tokens);
        for (int index = 0; index < _tokens.Count && !_isDone; index++)
        {
            Token token = _tokens.At(index, bytes);
            ReadOnlySpan<byte> markup = token.Bytes(bytes);
            _isDone = token.OpensElement && !job.Options.Many;
            bool isDeclaration = XmlBytes.StartsWithDeclaration(markup);
            if (isDeclaration || (token.Kind == TokenKind.Doctype && job.Options.Scanner.IgnoreDtd))
            {
                mended.Write(bytes[done..token.Start]);
                mended.Write(isDeclaration ? MendDeclaration(markup) : []);
                done = token.End;
            }
        }

        mended.Write(bytes[done..]);
        return mended.WrittenSpan;
    }

    private static byte[] With(ReadOnlySpan<byte> declaration, ReadOnlySpan<byte> name, string value)
    {
        var lexer = new TagLexer(declaration);
        lexer.MoveTo(name);
        return
        [
            .. declaration[..lexer.ValueStart],
            .. Encoding.UTF8.GetBytes(value),
            .. declaration[(lexer.End - 1)..],
        ];
    }

    private ReadOnlySpan<byte> MendDeclaration(ReadOnlySpan<byte> declaration)
    {
        if (job.Input.IsVersion11 && !_hasSeenDeclaration)
        {
            declaration = With(declaration, "version"u8, "1.1");
        }

        _hasSeenDeclaration = true;
        return Declaration.EncodingLabel(declaration) is { } label && !job.OutputEncoding.IsNamedBy(label)
            ? With(declaration, "encoding"u8, job.OutputEncoding.Encoding.WebName.ToUpperInvariant())
            : declaration;
    }
}
