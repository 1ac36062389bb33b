namespace XmlEvents;

/// <summary>The attributes of the open elements, kept because the reader has moved on when they are needed.</summary>
internal sealed class KeptAttributes
{
    private readonly List<AttributeData> _attributes = [];

    // Where each open element's start among them, and their array once a tree's ancestor has needed one.
    private readonly List<(int First, AttributeData[]? Copy)> _open = [];

    public void Push(TagAttributes attributes)
    {
        _open.Add((_attributes.Count, null));
        for (int index = 0; index < attributes.Count; index++)
        {
            _attributes.Add(new(attributes.NameAt(index), attributes.ValueAt(index)));
        }
    }

    public void Pop()
    {
        int first = _open[^1].First;
        _open.RemoveAt(_open.Count - 1);
        _attributes.RemoveRange(first, _attributes.Count - first);
    }

    /// <summary>Those of an element above the innermost. The root has the depth 1.</summary>
    public AttributeData[] At(int depth)
    {
        (int first, AttributeData[]? copy) = _open[depth - 1];
        copy ??= [.. _attributes[first.._open[depth].First]];
        _open[depth - 1] = (first, copy);
        return copy;
    }

    /// <summary>The value of the innermost element's attribute with a written or an expanded name, or null.</summary>
    public string? Find(string name)
    {
        for (int index = _open[^1].First; index < _attributes.Count; index++)
        {
            if (_attributes[index].Name.IsAttributeNamed(name))
            {
                return _attributes[index].Value;
            }
        }

        return null;
    }
}
