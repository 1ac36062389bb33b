using System.Text;
using XmlEvents.Markup;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Reader.Feed;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Writes into a start tag the namespace declarations that the DTD gives it. They are the only defaults that the reader
/// needs, since it resolves the names. An attribute of our own marks where they start.
/// </summary>
internal sealed class NamespaceDefaults(Dtd dtd)
{
    private const int MostNamesKept = 4096;

    private readonly Dictionary<string, DtdElement?>.AlternateLookup<ReadOnlySpan<char>> _types = new Dictionary<
        string,
        DtdElement?
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly HashSet<string> _written = [];
    private readonly StringBuilder _added = new();

    /// <summary>The type of a start tag's element, if the DTD changes its namespaces.</summary>
    public DtdElement? TypeOf(ReadOnlySpan<byte> tag)
    {
        ReadOnlySpan<byte> utf8 = Token.NameOf(tag);
        Span<char> room = utf8.Length <= 128 ? stackalloc char[utf8.Length] : new char[utf8.Length];
        ReadOnlySpan<char> name = room[..Encoding.UTF8.GetChars(utf8, room)];
        if (!_types.TryGetValue(name, out DtdElement? type))
        {
            if (_types.Dictionary.Count == MostNamesKept)
            {
                _types.Dictionary.Clear();
            }

            type = dtd.FindElement(name.ToString()) is { Namespaces.Count: > 0 } found ? found : null;
            _types[name] = type;
        }

        return type;
    }

    /// <summary>Starts on a tag.</summary>
    public void Begin() => _written.Clear();

    /// <summary>
    /// Notes an attribute of the tag; true if it declares a namespace whose spaces are to be collapsed.
    /// </summary>
    public bool Note(DtdElement type, ReadOnlySpan<byte> attribute)
    {
        if (!attribute.StartsWith("xmlns"u8))
        {
            return false;
        }

        string name = Encoding.UTF8.GetString(attribute);
        _written.Add(name);
        return type.IndexOf(name) is >= 0 and var index && type.Attributes[index].Type != AttributeType.CData;
    }

    /// <summary>What to add after the tag's attributes, or empty.</summary>
    public string Additions(DtdElement type)
    {
        _added.Clear();
        foreach (AttributeDeclaration attribute in type.Namespaces)
        {
            if (attribute.Default is { } uri && !_written.Contains(attribute.Name))
            {
                _added.Append(' ').Append(attribute.Name).Append("='").Append(SplicedPiece.Escape(uri)).Append('\'');
            }
        }

        return _added.Length == 0 ? "" : $" {SegmentReader.PauseName}=''{_added}";
    }
}
