using XmlEvents.Markup;

namespace XmlEvents.Streams;

/// <summary>The nesting of the element that is arriving, which shows when it is whole or never will be.</summary>
internal sealed class ArrivingElement
{
    private const int MostRoomKept = 32;

    // Where each of its open tags starts, from its own start.
    private readonly Stack<int> _tags = [];

    /// <summary>Where it starts in the window or, between elements, where the latest token does.</summary>
    public int Start { get; set; }

    public bool IsOpen => _tags.Count > 0;

    public void Open() => _tags.Push(0);

    /// <summary>
    /// Takes a token inside it; true if there is no point in waiting for more, because it is whole or cannot be right.
    /// </summary>
    /// <param name="token">The token.</param>
    /// <param name="data">The window.</param>
    /// <param name="mostDepth">How deep it may nest, itself included.</param>
    public bool Take(Token token, ReadOnlySpan<byte> data, int mostDepth)
    {
        switch (token.Kind)
        {
            case TokenKind.StartTag:
                _tags.Push(token.Start - Start);
                return _tags.Count > mostDepth;
            case TokenKind.EndTag:
                return !token.Closes(data, Start + _tags.Pop()) || !IsOpen;
            default:
                return token.Kind is TokenKind.Broken or TokenKind.Doctype;
        }
    }

    /// <summary>Follows the window, which has dropped its first bytes.</summary>
    public void Shift(int count)
    {
        Start -= count;
        if (_tags is { Count: 0, Capacity: > MostRoomKept })
        {
            _tags.TrimExcess();
        }
    }

    public void Forget() => _tags.Clear();
}
