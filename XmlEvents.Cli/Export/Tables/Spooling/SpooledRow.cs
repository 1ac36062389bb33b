namespace XmlEvents.Cli;

/// <summary>
/// One record from the spool, as a list of tokens for each path. They are taken in document order, each once. It serves
/// one record after another.
/// </summary>
internal sealed class SpooledRow(TableLayout layout)
{
    /// <summary>In place of a token.</summary>
    public const int None = -1;

    /// <summary>The token of the record itself.</summary>
    public const int Top = 0;

    // By a node's number: its latest token while loading, and the first that has not been taken.
    private readonly int[] _latest = new int[layout.Nodes.Count];
    private readonly int[] _next = new int[layout.Nodes.Count];
    private Token[] _tokens = new Token[256];
    private byte[] _bytes = [];

    public long Line { get; private set; }

    public long Column { get; private set; }

    public int TokenCount { get; private set; }

    public void Load(ArraySegment<byte> record)
    {
        _bytes = record.Array!;
        int at = record.Offset;
        Line = Tokens.ReadNumber(_bytes, ref at);
        Column = Tokens.ReadNumber(_bytes, ref at);
        TokenCount = 0;
        _next.AsSpan().Fill(None);
        while (at < record.Offset + record.Count)
        {
            TableNode node = layout.NodeOf((int)Tokens.ReadNumber(_bytes, ref at));
            int code = (int)Tokens.ReadNumber(_bytes, ref at);
            Add(node, new(code, at));
            at += Math.Max(code - Tokens.FirstLength, 0);
        }
    }

    /// <summary>Takes the next token of a child's path in a parent's token. Either may be <see cref="None"/>.</summary>
    public int Take(int parent, TableNode child)
    {
        int token = _next[child.Number];
        if (token == None || _tokens[token].Parent != parent)
        {
            return None;
        }

        _next[child.Number] = _tokens[token].Next;
        return token;
    }

    public bool HasText(int token) => token != None && _tokens[token].Code >= Tokens.FirstLength;

    /// <summary>Whether it is nil, and has no attributes either.</summary>
    public bool IsOnlyNil(int token) => _tokens[token] is { Code: Tokens.Nil, HasChildren: false };

    public ReadOnlyMemory<byte> Text(int token) =>
        new(_bytes, _tokens[token].Start, _tokens[token].Code - Tokens.FirstLength);

    private void Add(TableNode node, Token token)
    {
        int number = TokenCount++;
        if (number == _tokens.Length)
        {
            Array.Resize(ref _tokens, 2 * number);
        }

        if (node.Parent is not null)
        {
            token.Parent = _latest[node.Parent.Number];
            _tokens[token.Parent].HasChildren = true;
        }

        ref int first = ref _next[node.Number];
        ref int link = ref first == None ? ref first : ref _tokens[_latest[node.Number]].Next;
        link = number;
        _tokens[number] = token;
        _latest[node.Number] = number;
    }

    private struct Token(int code, int start)
    {
        public readonly int Code = code;
        public readonly int Start = start;
        public int Parent;
        public int Next = None;
        public bool HasChildren;
    }
}
