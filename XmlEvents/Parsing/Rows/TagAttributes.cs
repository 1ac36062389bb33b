using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace XmlEvents.Parsing.Rows;

/// <summary>
/// The attributes of the element that has just started: the written ones, the DTD's defaults, and then the schema's.
/// </summary>
/// <param name="cursor">Where the element is.</param>
/// <param name="showsDefaults">Whether the options show defaults. Validators get them either way.</param>
internal sealed class TagAttributes(RowCursor cursor, bool showsDefaults) : IAttributeLookup
{
    private readonly List<AttributeData> _added = [];
    private int _first;
    private int _rowCount;

    /// <summary>How many there are, with the defaults that are not shown.</summary>
    public int CountWithDefaults { get; private set; }

    /// <summary>How many the options show.</summary>
    public int Count => showsDefaults ? CountWithDefaults : Written;

    /// <summary>How many the tag itself has.</summary>
    public int Written { get; private set; }

    /// <summary>Moves to the element at the cursor's row, and returns the row after its attributes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Begin()
    {
        RowBlock block = cursor.Block;
        int end = block.ContentAfter(cursor.Row);
        _first = cursor.Row + 1;
        CountWithDefaults = _rowCount = Written = end - _first;
        while (Written > 0 && block.Rows[_first + Written - 1].HasExtra && NameAt(Written - 1).IsDefault)
        {
            Written--;
        }

        return end;
    }

    public void Add(AttributeData attribute)
    {
        CollectionsMarshal.SetCount(_added, CountWithDefaults++ - _rowCount);
        _added.Add(attribute);
    }

    /// <summary>An attribute's row, or -1 if a schema supplied it.</summary>
    public int RowOf(int index) => index < _rowCount ? _first + index : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NodeName NameAt(int index) =>
        index < _rowCount ? cursor.Block.NameAt(_first + index) : _added[index - _rowCount].Name;

    public ReadOnlySpan<byte> Utf8At(int index) =>
        index < _rowCount ? cursor.Block.ValueAt(_first + index) : Encoding.UTF8.GetBytes(ValueAt(index));

    public string ValueAt(int index) =>
        index < _rowCount ? cursor.Block.StringAt(_first + index) : _added[index - _rowCount].Value;

    /// <summary>Where an attribute's name starts; for a default, where its element does.</summary>
    public Place PlaceAt(int index) => index < Written ? cursor.Block.PlaceAt(_first + index) : cursor.Place;

    /// <summary>The value of the attribute with a written or an expanded name, or null.</summary>
    public string? Find(string name) => Find(name, Count);

    /// <summary>The same, also among the defaults that are not shown.</summary>
    public string? FindWithDefaults(string name) => Find(name, CountWithDefaults);

    public AttributeData[] ToArray()
    {
        AttributeData[] attributes = Count == 0 ? [] : new AttributeData[Count];
        for (int index = 0; index < attributes.Length; index++)
        {
            attributes[index] = new(NameAt(index), ValueAt(index));
        }

        return attributes;
    }

    /// <summary>Whether any is in a namespace, as a declaration is.</summary>
    public bool HasNamespaces()
    {
        RowBlock block = cursor.Block;
        for (int row = _first; row < _first + _rowCount; row++)
        {
            if (block.NameAt(row).NamespaceUri is not "")
            {
                return true;
            }
        }

        return false;
    }

    public bool Shows(NodeName name) => showsDefaults || !name.IsDefault;

    /// <summary>Those of an element's attributes that the options show.</summary>
    public AttributeData[] Shown(AttributeData[] all) =>
        all is [.., var last] && !Shows(last.Name) ? Array.FindAll(all, attribute => Shows(attribute.Name)) : all;

    private string? Find(string name, int count)
    {
        for (int index = 0; index < count; index++)
        {
            if (NameAt(index).IsAttributeNamed(name))
            {
                return ValueAt(index);
            }
        }

        return null;
    }
}
