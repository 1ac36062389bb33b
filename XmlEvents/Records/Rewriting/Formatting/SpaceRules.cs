using System.Text;
using XmlEvents.Markup;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Records.Rewriting.Formatting;

/// <summary>What a start tag and the DTD say about the whitespace in an element.</summary>
internal enum SpaceRule : byte
{
    /// <summary>Nothing. The content must tell.</summary>
    Unknown,

    /// <summary>It is declared to hold only elements, so even a space between two of them is no text.</summary>
    Layout,

    /// <summary>It is declared so outside a standalone document, which any whitespace in it makes invalid.</summary>
    Forbidden,

    /// <summary>It has <c>xml:space="preserve"</c>, or is declared mixed or empty.</summary>
    Text,
}

/// <summary>Finds the <see cref="SpaceRule"/> of start tags, which have been checked.</summary>
internal sealed class SpaceRules
{
    private readonly Dictionary<string, Declared>.AlternateLookup<ReadOnlySpan<char>> _declared;
    private readonly AttributeExpander _expander;

    // Room for the longest declared name.
    private readonly char[] _name;

    public SpaceRules(Dtd? dtd, bool isStandalone)
    {
        Dictionary<string, Declared> declared = (dtd?.Sets ?? [])
            .SelectMany(set => set.Elements.Keys)
            .Distinct()
            .ToDictionary(
                name => name,
                name => Declared.Of(dtd!.FindElement(name)!, isStandalone && !dtd.IsNamedByCaller)
            );
        _declared = declared.GetAlternateLookup<ReadOnlySpan<char>>();
        _name = new char[declared.Keys.Select(name => name.Length).DefaultIfEmpty().Max()];
        _expander = new(name => dtd?.FindEntity(name));
    }

    public SpaceRule Of(ReadOnlySpan<byte> tag)
    {
        Declared declared = default;
        if (_name.Length > 0 && Encoding.UTF8.TryGetChars(Token.NameOf(tag), _name, out int length))
        {
            _declared.TryGetValue(_name.AsSpan(0, length), out declared);
        }

        return WrittenPreserve(tag) ?? declared.Preserves ? SpaceRule.Text : declared.Rule;
    }

    // A value that is not understood, such as a reference to an entity that could not be had, may mean "preserve".
    private static bool Preserves(string value) => value.AsSpan().Trim() is not "default";

    /// <summary>Whether the tag's own xml:space preserves; null if it has none.</summary>
    private bool? WrittenPreserve(ReadOnlySpan<byte> tag)
    {
        ReadOnlySpan<byte> attribute = "xml:space"u8;
        var lexer = new TagLexer(tag);
        if (tag.Length < "<a xml:space=''>".Length || tag.IndexOf(attribute) < 0 || !lexer.MoveTo(attribute))
        {
            return null;
        }

        return lexer.Value.SequenceEqual("preserve"u8)
            || (
                !lexer.Value.SequenceEqual("default"u8)
                && Preserves(_expander.Expand(Encoding.UTF8.GetString(lexer.Value)))
            );
    }

    /// <param name="Rule">What the content model says.</param>
    /// <param name="Preserves">What xml:space says by default.</param>
    private readonly record struct Declared(SpaceRule Rule, bool Preserves)
    {
        public static Declared Of(DtdElement element, bool isStandalone)
        {
            SpaceRule rule = element.Content?.Kind switch
            {
                ContentKind.Children when isStandalone && element.Content.Origin.IsExternal => SpaceRule.Forbidden,
                ContentKind.Children => SpaceRule.Layout,
                ContentKind.Mixed or ContentKind.Empty => SpaceRule.Text,
                _ => SpaceRule.Unknown,
            };
            int space = element.IndexOf("xml:space");
            return new(
                rule,
                space >= 0 && element.Attributes[space].Default is { } value && SpaceRules.Preserves(value)
            );
        }
    }
}
