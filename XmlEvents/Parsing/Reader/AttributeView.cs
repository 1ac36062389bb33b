using System.Runtime.InteropServices;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader;

/// <summary>The attributes of the element that the reader is on, with what the DTD adds to them and does to them.</summary>
internal sealed class AttributeView(FedReader fed)
{
    private readonly List<AttributeData> _defaults = [];
    private readonly DeclaredAttributes _declared = new();

    // Whether the DTD has had a say about this element. If not, the declarations are another element's.
    private bool _isDeclared;

    /// <summary>How many attributes the tag has.</summary>
    public int Written { get; private set; }

    public ReadOnlySpan<AttributeData> Defaults => CollectionsMarshal.AsSpan(_defaults);

    public void Reset(int count)
    {
        Written = count;
        _isDeclared = false;
        _defaults.Clear();
    }

    /// <summary>Matches the written attributes with a DTD's declarations.</summary>
    public void Declare(DtdElement type)
    {
        _isDeclared = true;
        _declared.Begin(type);
        for (int index = 0; index < Written; index++)
        {
            fed.Xml.MoveToAttribute(index);
            if (fed.IsAtOwnNode)
            {
                // What follows our mark are the DTD's namespaces, which come again as defaults.
                Written = index;
                break;
            }

            _declared.Add(fed.NodeName.Name);
        }
    }

    /// <summary>After <see cref="Declare"/>: whether the tag has the attribute at an index of its type's.</summary>
    public bool IsWritten(int declared) => _declared.IsWritten(declared);

    public void AddDefault(AttributeData attribute) => _defaults.Add(attribute);

    /// <summary>Moves the reader to an attribute, and gives its name.</summary>
    public NodeName NameAt(int index)
    {
        fed.Xml.MoveToAttribute(index);
        return fed.NodeName;
    }

    public string ValueAt(int index) =>
        IsTokenized(index) ? NameRules.CollapseSpaces(fed.Xml.GetAttribute(index)) : fed.Xml.GetAttribute(index);

    /// <summary>Whether an attribute's declared type takes spaces out of its value.</summary>
    public bool LosesSpaces(int index) => IsTokenized(index) && ValueAt(index) != fed.Xml.GetAttribute(index);

    public bool IsTokenized(int index) => _isDeclared && _declared.At(index) is { Type: not AttributeType.CData };
}
