using XmlEvents.Input.Sources;
using XmlEvents.Markup;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// Under <see cref="ScannerOptions.IgnoreDtd"/>, blanks out a DOCTYPE whose end a <see cref="Framer"/> would miss,
/// and puts its keyword in upper case. Lines and columns stay, and all other bytes pass as they are.
/// </summary>
/// <param name="source">UTF-8, from the start of a document.</param>
/// <param name="isMany">Whether further documents may follow the first.</param>
/// <param name="mostHeld">The longest token that is waited for. Whoever reads on refuses a longer one.</param>
internal sealed class DoctypeFilter(ByteSource source, bool isMany, int mostHeld) : ByteSource
{
    private const int ReadSize = 64 << 10;

    private readonly ByteWindow _held = new();
    private readonly ByteWindow _passed = new();
    private readonly TokenList _tokens = new();
    private Framer _framer;
    private int _framed;

    // Set while the held bytes start with a DOCTYPE.
    private DoctypeSearch? _search;

    // Only tags with the root's name are counted, since those of a bad record need not balance.
    private byte[] _rootName = [];
    private long _openRoots;
    private bool _isDone;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        while (_passed.Length == 0)
        {
            if (_isDone)
            {
                return await source.ReadAsync(buffer).ConfigureAwait(false);
            }

            int read = await source.ReadAsync(_held.Reserve(ReadSize)).ConfigureAwait(false);
            _held.Commit(read);
            while (!_isDone && (_search is null ? TryReachDoctype() : TryPassDoctype(_search, isAll: read == 0))) { }

            _isDone |= read == 0 || _held.Length > mostHeld;
            Pass(_isDone ? _held.Length : 0);
        }

        int count = Math.Min(_passed.Length, buffer.Length);
        _passed.Span[..count].CopyTo(buffer.Span);
        _passed.Consume(count);
        return count;
    }

    public override async ValueTask<bool> TrySkipAsync(long count)
    {
        if (
            count > _passed.Length
            && !(_isDone && await source.TrySkipAsync(count - _passed.Length).ConfigureAwait(false))
        )
        {
            return false;
        }

        _passed.Consume((int)Math.Min(count, _passed.Length));
        return true;
    }

    public override void Dispose() => source.Dispose();

    /// <summary>Passes bytes up to the next "&lt;!DOCTYPE"; false if there is none so far.</summary>
    private bool TryReachDoctype()
    {
        ReadOnlySpan<byte> opening = DoctypeSearch.Opening;
        int start = DoctypeSearch.IndexOfOpening(_held.Span, Math.Max(0, _framed - 1));
        bool isWhole = start >= 0 && _held.Length - start >= opening.Length;

        // The framer stops after the '<', since it would take a keyword in lower case for a broken token.
        _framed = start < 0 ? _held.Length : start + 1;
        ReadOnlySpan<byte> data = _held.Span[.._framed];
        _tokens.Clear();
        _framer.Frame(data, _tokens);
        for (int i = 0; i < _tokens.Count && !_isDone; i++)
        {
            Follow(_tokens.At(i, data), data);
        }

        if (isWhole && _openRoots == 0 && _framer.InToken && _framer.TokenStart == start && !_isDone)
        {
            opening.CopyTo(_held.Span[start..]);
            _search = new();
        }

        Pass(_framer.InToken ? _framer.TokenStart : _framed);
        if (isWhole && _search is null)
        {
            // The next search starts past this opening, which is only text.
            _framed++;
        }

        return isWhole;
    }

    private void Follow(Token token, ReadOnlySpan<byte> data)
    {
        _isDone = token.OpensElement && !isMany;
        if (token.Kind == TokenKind.StartTag && _openRoots == 0)
        {
            _rootName = token.Name(data).ToArray();
        }

        if (token.Kind is TokenKind.StartTag or TokenKind.EndTag && token.Name(data).SequenceEqual(_rootName))
        {
            _openRoots = Math.Max(0, _openRoots + (token.Kind == TokenKind.StartTag ? 1 : -1));
        }
    }

    private bool TryPassDoctype(DoctypeSearch search, bool isAll)
    {
        if (search.Find(_held.Span, isAll) is not { } length)
        {
            return false;
        }

        ReadOnlySpan<byte> doctype = _held.Span[..length];
        _tokens.Clear();
        default(Framer).Frame(doctype, _tokens);
        if (_tokens.Count == 1 && _tokens.At(0, doctype).End == length)
        {
            _passed.Append(doctype);
        }
        else
        {
            WriteBlank(Place.First.After(doctype));
        }

        _held.Consume(length);
        _framer = default;
        _framed = 0;
        _search = null;
        return true;
    }

    /// <summary>Writes an empty DOCTYPE that ends at a place.</summary>
    private void WriteBlank(Place end)
    {
        int breaks = (int)end.Line - 1;
        int length = (int)end.Column - 1 + (breaks > 0 ? DoctypeSearch.Opening.Length + breaks : 0);
        Span<byte> blank = _passed.Reserve(length).Span;
        blank.Fill((byte)' ');
        DoctypeSearch.Opening.CopyTo(blank);
        blank.Slice(DoctypeSearch.Opening.Length, breaks).Fill((byte)'\n');
        blank[^1] = (byte)'>';
        _passed.Commit(length);
    }

    private void Pass(int count)
    {
        _passed.Append(_held.Span[..count]);
        _held.Consume(count);
        _framer.Shift(count);
        _framed -= count;
    }
}
