using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Dtds;

/// <summary>Finds one DTD's declarations of elements. A parser gives each name one object, which is quicker to look up than its text.</summary>
internal sealed class ElementTypes
{
    private const int MostKept = 4096;

    private Dictionary<NodeName, DtdElement?>? _types;

    public DtdElement? Find(Dtd dtd, NodeName name)
    {
        _types = _types is null or { Count: MostKept } ? [] : _types;
        if (!_types.TryGetValue(name, out DtdElement? type))
        {
            _types[name] = type = dtd.FindElement(name.Name);
        }

        return type;
    }
}
