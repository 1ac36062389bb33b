namespace XmlEvents.Common.Values;

/// <summary>Reads a text, without whitespace around it, as a value.</summary>
/// <returns>Null if it could; else why not, as a sentence.</returns>
internal delegate string? ValueParser<T>(ReadOnlySpan<char> text, out T value);
