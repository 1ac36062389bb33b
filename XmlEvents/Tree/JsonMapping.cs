using System.Text.Json;
using XmlEvents.Tree;

namespace XmlEvents;

/// <summary>What the JSON of an element cannot hold.</summary>
public enum JsonLoss
{
    /// <summary>Text stands beside child elements. It is joined into <c>#text</c>, which does not say where.</summary>
    MixedContent,

    /// <summary>Children of one name have others between them, and are drawn together in one array.</summary>
    Order,

    /// <summary>Whitespace at the ends of text is trimmed.</summary>
    Whitespace,

    /// <summary>A comment is left out.</summary>
    Comment,

    /// <summary>A processing instruction is left out.</summary>
    Instruction,
}

/// <summary>Writes the JSON of <see cref="ElementNode.WriteJson"/>, with choices, and tells what is lost.</summary>
public sealed class JsonMapping
{
    /// <summary>Names of elements that are written as an array even when there is one.</summary>
    public IReadOnlySet<string>? Arrays { get; init; }

    /// <summary>
    /// Whether text loses the whitespace at its ends, which is the default. Under <c>xml:space="preserve"</c> it never
    /// does. Elsewhere, blank text between child elements is left out either way.
    /// </summary>
    public bool Trim { get; init; } = true;

    /// <summary>Writes an element's content as a JSON value.</summary>
    /// <param name="element">The element.</param>
    /// <param name="writer">Where the value goes. Its depth limit must allow twice the element's depth.</param>
    /// <param name="onLoss">Told once of each kind of loss, with the first element whose content has it.</param>
    public void Write(ElementNode element, Utf8JsonWriter writer, Action<JsonLoss, ElementNode>? onLoss = null)
    {
        ArgumentNullException.ThrowIfNull(element);
        ArgumentNullException.ThrowIfNull(writer);
        JsonConvention.Write(element, new WriterOutput(writer), new(Arrays, Trim, onLoss));
    }
}
