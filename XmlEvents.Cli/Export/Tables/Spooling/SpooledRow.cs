namespace XmlEvents.Cli;

/// <summary>
/// One record from the spool, as a tree of its tokens in which each finds its children by their path. It serves one
/// record after another.
/// </summary>
internal sealed class SpooledRow(TableLayout layout)
{
    /// <summary>In place of a token.</summary>
    public const int None = -1;

    /// <summary>The token of the record itself.</summary>
    public const int Top = 0;

    // By a node's number: its latest token.
    private readonly int[] _latest = new int[layout.Nodes.Count];
    private Token[] _tokens = new Token[256];

    // For each token, the first child of each of the paths that it may have.
    private int[] _firstChildren = new int[1024];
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
        int slots = 0;
        while (at < record.Offset + record.Count)
        {
            TableNode node = layout.NodeOf((int)Tokens.ReadNumber(_bytes, ref at));
            int code = (int)Tokens.ReadNumber(_bytes, ref at);
            Add(node, new(code, at, slots));
            slots += node.Children.Length;
            at += Math.Max(code - Tokens.FirstLength, 0);
        }
    }

    /// <summary>The first token of a child's path in a parent's token. Either may be <see cref="None"/>.</summary>
    public int First(int parent, TableNode child) =>
        parent == None ? None : _firstChildren[_tokens[parent].Slots + child.Slot];

    /// <summary>The next token of the same path in the same parent, or <see cref="None"/>.</summary>
    public int Next(int token) => _tokens[token].Next;

    public bool HasText(int token) => token != None && _tokens[token].Code >= Tokens.FirstLength;

    /// <summary>Whether it is nil, and has no attributes either.</summary>
    public bool IsOnlyNil(int token) => _tokens[token] is { Code: Tokens.Nil, HasChildren: false };

    public ReadOnlySpan<byte> Text(int token) =>
        new(_bytes, _tokens[token].Start, _tokens[token].Code - Tokens.FirstLength);

    private void Add(TableNode node, Token token)
    {
        int number = TokenCount++;
        if (number == _tokens.Length)
        {
            Array.Resize(ref _tokens, 2 * number);
        }

        _tokens[number] = token;
        if (node.Children.Length > 0)
        {
            ClearSlots(token.Slots, node.Children.Length);
        }

        if (node.Parent is not null)
        {
            ref Token parent = ref _tokens[_latest[node.Parent.Number]];
            ref int first = ref _firstChildren[parent.Slots + node.Slot];
            ref int link = ref first == None ? ref first : ref _tokens[_latest[node.Number]].Next;
            link = number;
            parent.HasChildren = true;
        }

        _latest[node.Number] = number;
    }

    private void ClearSlots(int start, int count)
    {
        if (start + count > _firstChildren.Length)
        {
            Array.Resize(ref _firstChildren, checked(2 * (start + count)));
        }

        _firstChildren.AsSpan(start, count).Fill(None);
    }

    private struct Token(int code, int start, int slots)
    {
        public readonly int Code = code;
        public readonly int Start = start;
        public readonly int Slots = slots;
        public int Next = None;
        public bool HasChildren;
    }
}
