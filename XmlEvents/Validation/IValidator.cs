using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation;

/// <summary>
/// Checks a document against a grammar as its rows go by. It reads the current element from a <see cref="RowCursor"/>,
/// and reports to a <see cref="ProblemReporter"/>.
/// </summary>
internal interface IValidator
{
    /// <summary>The cursor's innermost element has just started.</summary>
    void StartElement();

    /// <summary>The innermost element holds a text, or the next piece of one.</summary>
    /// <param name="text">In UTF-8. It may be empty.</param>
    /// <param name="isEscaped">Whether it is written as a CDATA section or a reference, and so is never indentation.</param>
    void Text(ReadOnlySpan<byte> text, bool isEscaped);

    /// <summary>The innermost element holds a comment, an instruction or a reference to an entity.</summary>
    void Markup() { }

    /// <summary>The innermost element is at its end.</summary>
    void EndElement();
}
