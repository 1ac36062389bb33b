using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>
/// Gets the names of XML 1.0's fifth edition past XmlReader, which knows the fourth's. The reader is shown a letter in
/// place of each of their characters, so no column moves, and its name table answers with the true name. That is found
/// by where the name stands and not by how it is spelt, so no document can forge one.
/// </summary>
/// <remarks>
/// End tags need no stand-ins, since the reader compares them with what the name table answered.
/// </remarks>
internal sealed class StandIns
{
    private readonly NewNameFinder _finder = new();

    // What the reader has been shown and not yet passed, by its position among all the characters that it was given.
    private readonly Queue<(long Position, NewName Name)> _shown = [];

    // The reader may ask for a prefix after its local name.
    private (long Position, NewName Name) _passed = (-1, default);
    private ReadOnlyMemory<byte> _segment;
    private char[] _trueName = [];

    /// <summary>The position of the first character in the reader's buffer.</summary>
    public long BufferStart { get; set; }

    /// <summary>Starts on a segment, when the reader has done with the one before.</summary>
    public void Begin(ReadOnlyMemory<byte> segment)
    {
        _segment = segment;
        _finder.Reset();
        _shown.Clear();
        _passed.Position = -1;
    }

    /// <summary>Puts stand-ins into the next characters for the reader.</summary>
    /// <param name="text">The characters.</param>
    /// <param name="position">That of the first.</param>
    /// <param name="start">Where their bytes start in the segment.</param>
    /// <param name="end">Where those end.</param>
    public void PutInto(Span<char> text, long position, int start, int end)
    {
        if (text.Length != end - start)
        {
            Search(text, start);
        }

        for (int index = 0; _finder.Found.TryPeek(out NewName name) && name.Start < end; _finder.Found.Dequeue())
        {
            if (name.Start >= start)
            {
                index += Encoding.UTF8.GetCharCount(_segment.Span[start..name.Start]);
                start = name.Start;
                _shown.Enqueue((position + index, name));
            }

            int length = Encoding.UTF8.GetCharCount(_segment.Span[start..Math.Min(name.End, end)]);
            text.Slice(index, length).Fill(name.Letter);
            if (name.End > end)
            {
                return;
            }

            index += length;
            start = name.End;
        }
    }

    /// <summary>The true name of one at an offset of the reader's buffer. It is good until the next call.</summary>
    public ReadOnlySpan<char> TrueName(ReadOnlySpan<char> shown, int offset)
    {
        int kept = NewNameFinder.IndexOfLetter(shown);
        if (kept < 0 || ShownAt(BufferStart + offset + kept) is not { } name)
        {
            return shown;
        }

        if (_trueName.Length < shown.Length)
        {
            _trueName = new char[shown.Length];
        }

        shown[..kept].CopyTo(_trueName);
        Encoding.UTF8.GetChars(_segment.Span[name.Start..name.End], _trueName.AsSpan(kept));
        return _trueName.AsSpan(0, shown.Length);
    }

    /// <summary>
    /// The index of the next character that may need a stand-in, or -1. It passes over the commonest letters that both
    /// editions let a name start with, so that most text is never looked at more closely.
    /// </summary>
    private static int NextSuspect(ReadOnlySpan<char> text, int at)
    {
        ReadOnlySpan<ushort> units = MemoryMarshal.Cast<char, ushort>(text);
        while (text[at..].IndexOfAnyExceptInRange('\u0001', '\u00FE') is >= 0 and var plain)
        {
            at += plain;
            for (bool isLatin = false; !isLatin; at += Vector<ushort>.Count)
            {
                if (units.Length - at < Vector<ushort>.Count)
                {
                    return at < units.Length ? at : -1;
                }

                var some = new Vector<ushort>(units[at..]);
                Vector<ushort> latin = Within(some, '\0', '\u0131');
                Vector<ushort> known =
                    latin
                    | Within(some, '\u03A3', '\u03CE') // Greek
                    | Within(some, '\u040E', '\u044F') // Cyrillic
                    | Within(some, '\u3041', '\u3094') // Hiragana
                    | Within(some, '\u30A1', '\u30FA') // Katakana
                    | Within(some, '\u4E00', '\u9FA5') // Han
                    | Within(some, '\uAC00', '\uD7A3'); // Hangul
                if (known != Vector<ushort>.AllBitsSet)
                {
                    return at + Vector.IndexOf(known, (ushort)0);
                }

                isLatin = latin[Vector<ushort>.Count - 1] != 0;
            }
        }

        return -1;
    }

    /// <summary>
    /// Whether the last tag of a text has plainly ended: at a '>' that no quote before it leaves open.
    /// </summary>
    private static bool EndsOutsideTag(ReadOnlySpan<char> text)
    {
        int start = text.LastIndexOf('<');
        int length = start < 0 ? -1 : text[start..].IndexOfAny('>', '\'');
        return length > 0 && text[start + length] == '>' && text.Slice(start, length).Count('"') % 2 == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> Within(Vector<ushort> units, char first, char last) =>
        Vector.LessThanOrEqual(units - new Vector<ushort>(first), new Vector<ushort>((ushort)(last - first)));

    /// <summary>
    /// Has the finder look at the markup before each suspect. One look settles all up to the next '&lt;'.
    /// </summary>
    private void Search(ReadOnlySpan<char> text, int offset)
    {
        int counted = 0,
            at = 0;
        while ((at = NextSuspect(text, at)) >= 0)
        {
            if (!EndsOutsideTag(text[..at]))
            {
                offset += Encoding.UTF8.GetByteCount(text[counted..at]);
                counted = at;
                _finder.LookAround(_segment.Span, offset);
            }

            int markup = text[(at + 1)..].IndexOf('<');
            at = markup < 0 ? text.Length : at + 1 + markup;
        }
    }

    private NewName? ShownAt(long position)
    {
        while (_shown.TryPeek(out (long Position, NewName Name) next) && next.Position <= position)
        {
            if (next.Position == position)
            {
                return next.Name;
            }

            _passed = _shown.Dequeue();
        }

        return _passed.Position == position ? _passed.Name : null;
    }
}
