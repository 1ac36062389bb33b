using System.Buffers;

namespace XmlEvents.Common.Lexical;

/// <summary>The values of the facet whiteSpace, from the loosest to the strictest.</summary>
internal enum WhitespaceRule
{
    Preserve,
    Replace,
    Collapse,
}

/// <summary>
/// Text with its whitespace normalised. It is copied, to a pooled buffer, only if its inside changes.
/// </summary>
internal readonly ref struct NormalText
{
    private readonly char[]? _rented;

    public NormalText(ReadOnlySpan<char> text, WhitespaceRule rule)
    {
        bool collapses = rule == WhitespaceRule.Collapse;
        Span = collapses ? Trim(text) : text;
        if (rule == WhitespaceRule.Preserve || !MustChange(Span, collapses))
        {
            return;
        }

        _rented = ArrayPool<char>.Shared.Rent(Span.Length);
        int length = 0;
        foreach (char c in Span)
        {
            if (!XmlBytes.IsWhitespace(c))
            {
                _rented[length++] = c;
            }
            else if (!collapses || _rented[length - 1] != ' ')
            {
                _rented[length++] = ' ';
            }
        }

        Span = _rented.AsSpan(0, length);
    }

    public ReadOnlySpan<char> Span { get; }

    public void Dispose()
    {
        if (_rented is not null)
        {
            ArrayPool<char>.Shared.Return(_rented);
        }
    }

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text is [<= ' ', ..] or [.., <= ' '] ? XmlText.Trim(text) : text;

    private static bool MustChange(ReadOnlySpan<char> text, bool collapses) =>
        text.ContainsAnyInRange('\t', ' ')
        && (text.ContainsAny('\t', '\r', '\n') || (collapses && text.IndexOf("  ") >= 0));
}
