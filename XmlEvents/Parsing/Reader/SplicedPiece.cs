using System.Buffers;
using System.Globalization;
using System.Text;
using XmlEvents.Parsing.Reader.Feed;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// The next piece for the reader: a stretch of a text, with some of its bytes replaced. No replacement adds or drops a
/// line, and each tells the places how it moved the columns. A stretch with none is not copied.
/// </summary>
internal sealed class SplicedPiece(PlaceMap places)
{
    private static readonly SearchValues<char> Special = SearchValues.Create("&<>]\"'\t\n\r");

    private readonly ArrayBufferWriter<byte> _output = new();
    private ReadOnlyMemory<byte> _text;

    // The text before this offset has been given out, or is in the output.
    private int _done;

    // The place after the output.
    private Place _end;

    /// <summary>How many bytes have been copied or put in.</summary>
    public int Length => _output.WrittenCount;

    /// <summary>Characters as markup that means just them, on one line, in content and in a value alike.</summary>
    public static string Escape(string characters)
    {
        if (!characters.AsSpan().ContainsAny(Special))
        {
            return characters;
        }

        var escaped = new StringBuilder();
        foreach (char c in characters)
        {
            _ = Special.Contains(c) ? escaped.Append(CultureInfo.InvariantCulture, $"&#{(int)c};") : escaped.Append(c);
        }

        return escaped.ToString();
    }

    /// <summary>Starts at an offset of a text, whose place is the one that the scanner has reached.</summary>
    public void Begin(ReadOnlyMemory<byte> text, int offset)
    {
        _text = text;
        _done = offset;
        _end = places.RepairedStart;
        _output.ResetWrittenCount();
    }

    /// <summary>Puts markup in the place of bytes that hold no line break.</summary>
    public void Replace(int start, int end, string markup)
    {
        CopyUpTo(start);
        Encoding.UTF8.GetBytes(markup, _output);
        _end = _end with { Column = _end.Column + markup.Length };
        _done = end;
        places.ShiftForSplice(_end, Encoding.UTF8.GetCharCount(_text.Span[start..end]) - markup.Length);
    }

    /// <summary>The piece up to an offset. It is good until the next <see cref="Begin"/>.</summary>
    public ReadOnlyMemory<byte> Take(int end)
    {
        if (Length == 0)
        {
            return _text[_done..end];
        }

        _output.Write(_text.Span[_done..end]);
        return _output.WrittenMemory;
    }

    /// <summary>The true place of an offset that has not been copied.</summary>
    public Place PlaceOf(int offset) => places.Undo(_end.After(_text.Span[_done..offset]));

    private void CopyUpTo(int offset)
    {
        ReadOnlySpan<byte> bytes = _text.Span[_done..offset];
        _output.Write(bytes);
        _end = _end.After(bytes);
    }
}
