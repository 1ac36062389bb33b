using System.Runtime.InteropServices;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Plain;

/// <summary>
/// A shortcut past XmlReader for the usual bytes. It has two answers: the rows that the scanner would have written, with
/// the scanner moved past them; or "not mine", with nothing changed. It reports no error and repairs nothing, so whatever
/// is unusual or wrong is left to the scanner.
/// </summary>
internal sealed class PlainLane
{
    private const int RefusalsBeforeRest = 3;
    private const int LongestRest = 64;

    private readonly Scanner _scanner;
    private readonly RowOutput _output;
    private readonly RootRule _roots;
    private readonly PlainNames _names;
    private readonly Tokenizer _tokenizer;
    private readonly PlainTags _tags;
    private readonly PlainLeaves _leaves;

    // The declarations of the elements that were open before these bytes and end in them, in case they are refused.
    private readonly Stack<Binding> _ended = [];

    // How many of the elements that were open before these bytes still are.
    private int _lowest;
    private bool _hasRoot;

    private int _refusalsInARow;

    // How many more segments it leaves alone.
    private int _rest;

    /// <param name="scanner">Whose place it takes.</param>
    /// <param name="output">Where the rows go.</param>
    /// <param name="names">The names that it has met.</param>
    /// <param name="roots">How many top-level elements there may be.</param>
    public PlainLane(Scanner scanner, RowOutput output, PlainNames names, RootRule roots)
    {
        _scanner = scanner;
        _output = output;
        _roots = roots;
        _names = names;
        _tokenizer = new(output.Rows, names, scanner.Options.Limits);
        _tags = new(scanner, output, names);
        _leaves = new(scanner, output);
    }

    private RowWriter Rows => _output.Rows;

    private OpenElements Open => _scanner.Open;

    private Bindings Bindings => _scanner.Cursor.Reader.Bindings;

    /// <summary>Reads a segment, or as much of it as fills a block, and hands on the rows.</summary>
    /// <param name="segment">Whole tokens and text.</param>
    /// <param name="isAtStart">Whether nothing comes before it, so that it may start with an XML declaration.</param>
    /// <param name="isContent">Whether it lies past the prolog.</param>
    /// <returns>How many bytes it read, which is 0 for "not mine".</returns>
    public int TryRead(ReadOnlyMemory<byte> segment, bool isAtStart, bool isContent)
    {
        if (_rest > 0)
        {
            _rest--;
            return 0;
        }

        Rows.Begin(WithSlack(segment), _scanner.Place);
        _tokenizer.Depth = _lowest = Open.Depth;
        _hasRoot = Open.HasRoot;
        _tags.DefaultsCost = 0;
        _ended.Clear();
        int end = ReadRows(isAtStart);
        int length = end - Rows.First;
        bool paysForDtd = isContent && _scanner.Dtd.Dtd is not null;
        if (
            length <= 0
            || !PlainCharacters.AreAllowed(Rows.Segment[Rows.First..end])
            || (paysForDtd && !_scanner.Dtd.Budget.TryPay(length, _tags.DefaultsCost))
        )
        {
            Refuse();
            return 0;
        }

        Accept(end);
        return length;
    }

    /// <summary>What it has noted of a name does not hold under a new DTD.</summary>
    public void ForgetNames() => _names.Clear();

    private static ReadOnlyMemory<byte> WithSlack(ReadOnlyMemory<byte> segment)
    {
        MemoryMarshal.TryGetArray(segment, out ArraySegment<byte> bytes);
        if (bytes.Array!.Length - bytes.Offset - bytes.Count >= Tokenizer.Slack)
        {
            return segment;
        }

        byte[] copy = GC.AllocateUninitializedArray<byte>(segment.Length + Tokenizer.Slack);
        segment.CopyTo(copy);
        return copy.AsMemory(0, segment.Length);
    }

    /// <summary>Returns the offset up to which it has written rows, or 0.</summary>
    private int ReadRows(bool isAtStart)
    {
        int at = Rows.First;
        int end = Rows.Segment.Length;
        if (isAtStart && XmlBytes.StartsWithDeclaration(Rows.Segment[at..]) && (at = _leaves.Declaration(at)) == 0)
        {
            return 0;
        }

        while (at < end && !Rows.IsFull)
        {
            at =
                _tokenizer.Depth > 0
                    ? _tokenizer.Run(at, end, floor: Math.Max(Math.Max(_lowest, Bindings.Depth), 1))
                    : at;
            if (at < end && (at = ReadNode(at)) == 0)
            {
                return 0;
            }
        }

        return at;
    }

    /// <summary>Reads one node, with every check. Returns the offset after it, or 0.</summary>
    private int ReadNode(int at)
    {
        ReadOnlySpan<byte> rest = Rows.Segment[at..];
        return rest switch
        {
            [not (byte)'<', ..] => _leaves.Text(at, isOutsideRoot: _tokenizer.Depth == 0),
            [_, (byte)'/', ..] => EndTag(at),
            [_, (byte)'?', ..] => _leaves.Instruction(at),
            [_, not (byte)'!', ..] => StartTag(at),
            _ when rest.StartsWith("<!--"u8) => _leaves.Comment(at),
            _ when rest.StartsWith("<![CDATA["u8) && _tokenizer.Depth > 0 => _leaves.CData(at),
            _ => 0,
        };
    }

    private int StartTag(int start)
    {
        int depth = _tokenizer.Depth;
        if (depth >= _scanner.Options.Limits.MaxDepth || (depth == 0 && _hasRoot && _roots != RootRule.Many))
        {
            return 0;
        }

        _hasRoot = true;
        int row = Rows.Count;
        int end = _tags.Read(start, depth + 1, out int nameLength);
        if (end > 0 && Rows.Bytes[end - "/>".Length] == '/')
        {
            Rows.Add(new(RowKind.End, Row.OfEmptyTag, end, 0));
            Bindings.CloseDownTo(depth);
        }
        else if (end > 0)
        {
            _tokenizer.Open(new(row, start + "<".Length, nameLength));
        }

        return end;
    }

    private int EndTag(int start)
    {
        int depth = _tokenizer.Depth;
        if (depth == 0)
        {
            return 0;
        }

        ReadOnlySpan<byte> name =
            depth > _lowest
                ? Rows.Bytes.AsSpan(_tokenizer[depth].NameStart, _tokenizer[depth].NameLength)
                : Open[depth].Name.Utf8;
        ReadOnlySpan<byte> rest = Rows.Segment[(start + "</".Length)..];
        if (
            !rest.StartsWith(name)
            || rest[name.Length..].TrimStart(XmlBytes.Whitespace) is not [(byte)'>', .. var after]
        )
        {
            return 0;
        }

        int end = Rows.Segment.Length - after.Length;
        Rows.Add(Rows.AsWritten(RowKind.End, null, start, end - start));
        Bindings.CloseDownTo(depth - 1, depth > _lowest ? null : _ended);
        _tokenizer.Depth = depth - 1;
        _lowest = Math.Min(_lowest, depth - 1);
        return end;
    }

    private void Refuse()
    {
        Rows.Clear();
        Bindings.CloseDownTo(_lowest);
        foreach (Binding binding in _ended)
        {
            Bindings.Add(binding.Prefix, binding.Uri, binding.Depth);
        }

        _refusalsInARow++;
        _rest = _refusalsInARow < RefusalsBeforeRest ? 0 : Math.Min(_refusalsInARow, LongestRest);
    }

    private void Accept(int end)
    {
        _refusalsInARow = 0;
        Rows.Finish(end, _output.Names);
        Open.PopTo(_lowest);
        Open.HasRoot = _hasRoot;
        for (int depth = _lowest + 1; depth <= _tokenizer.Depth; depth++)
        {
            Open.Push(Rows.NameAt(_tokenizer[depth].Row), Rows.NotePlaceOf(_tokenizer[depth].NameStart - "<".Length));
        }

        _scanner.Cursor.Reader.Drop(Open.Depth);
        _scanner.Place = Rows.NotePlaceOf(end);
        Telemetry.PlainBytes.Add(Rows.IsReplayed ? 0 : end - Rows.First);
        _output.Flush(end);
    }
}
