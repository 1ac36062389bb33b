using XmlEvents.Markup;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Records.Rewriting.Replacing;

/// <summary>Writes tags with the spaces, quotes and references of the record's tags that they replace.</summary>
internal sealed class TagSplicer(SplicedOutput output, MarkupWriter markup, Dtd? dtd)
{
    private readonly Dictionary<string, WrittenAttribute> _written = [];

    /// <param name="element">The element.</param>
    /// <param name="attributes">All that the tag is to have.</param>
    /// <param name="original">The element's counterpart in the record, if it has one.</param>
    /// <param name="isEmptyTag">Whether no end tag follows.</param>
    public void WriteStart(ElementNode element, List<AttributeData> attributes, WrittenNode? original, bool isEmptyTag)
    {
        ReadOnlySpan<byte> tag = original is null ? [] : original.StartTag;
        var before = (ElementNode?)original?.Node;
        ReadOnlySpan<byte> lastSpaces = Read(tag, before, out char quote);

        // Under another name, the DTD may no longer collapse the spaces of a value.
        bool readsAlike =
            before?.Name == element.Name || dtd?.FindElement(before?.Name ?? "") is not { HasTokens: true };
        markup.Put("<", element.Name);
        foreach ((NodeName name, string value) in attributes)
        {
            if (!_written.Remove(name.Name, out WrittenAttribute old))
            {
                markup.Put(" ", name.Name, "=");
                markup.PutValue(value, quote);
            }
            else if (readsAlike && old.Value == value)
            {
                output.Copy(tag[old.Start..old.End]);
            }
            else
            {
                output.Copy(tag[old.Start..old.Quote]);
                markup.PutValue(value, (char)tag[old.Quote]);
            }
        }

        // Entries are removed one by one, since Clear takes as long as the largest tag so far.
        foreach (AttributeData attribute in before?.AttributeData ?? [])
        {
            _written.Remove(attribute.Name.Name);
        }

        output.Copy(lastSpaces);
        output.Write(isEmptyTag ? "/>" : ">");
    }

    public void WriteEnd(ElementNode element, WrittenNode? original)
    {
        markup.Put("</", element.Name);
        ReadOnlySpan<byte> tag = original is null ? [] : original.EndTag;
        output.Copy(tag.IsEmpty ? ">"u8 : tag[("</".Length + Token.NameOf(tag).Length)..]);
    }

    /// <summary>Finds the attributes of a tag, and returns the whitespace that follows them.</summary>
    /// <param name="tag">The tag, or nothing.</param>
    /// <param name="element">What was read from it.</param>
    /// <param name="quote">The quote that it uses last.</param>
    private ReadOnlySpan<byte> Read(ReadOnlySpan<byte> tag, ElementNode? element, out char quote)
    {
        quote = '"';
        if (element is null)
        {
            return [];
        }

        AttributeData[] attributes = element.AttributeData;
        var lexer = new TagLexer(tag);
        for (int index = 0; lexer.MoveNext(); index++)
        {
            if (index < attributes.Length && lexer.Name.SequenceEqual(attributes[index].Name.Utf8))
            {
                _written[attributes[index].Name.Name] = new(
                    lexer.Start,
                    lexer.ValueStart - 1,
                    lexer.End,
                    attributes[index].Value
                );
            }

            quote = (char)tag[lexer.End - 1];
        }

        return tag[lexer.Start..].TrimEnd("/>"u8);
    }

    /// <summary>Where an attribute lies in its tag, with the whitespace before it, and what it says.</summary>
    private readonly record struct WrittenAttribute(int Start, int Quote, int End, string Value);
}
