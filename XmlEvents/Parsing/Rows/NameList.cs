namespace XmlEvents.Parsing.Rows;

/// <summary>Gives one parser one object for each name, and numbers the first of them for rows. It only grows.</summary>
internal sealed class NameList
{
    // Names and namespaces are limited, but their combinations are not.
    private const int MostKept = 1 << 16;

    private readonly Dictionary<(string, string, string), NodeName> _all = [];
    private int _count;

    /// <summary>The names by their numbers. A block keeps the array that was current at its end.</summary>
    public NodeName[] Numbered { get; private set; } = new NodeName[16];

    public NodeName Get(string prefix, string localName, string namespaceUri)
    {
        if (_all.TryGetValue((prefix, localName, namespaceUri), out NodeName? name))
        {
            return name;
        }

        if (_all.Count == MostKept)
        {
            _all.Clear();
        }

        name = new(prefix, localName, namespaceUri) { Number = _count < Row.MostNames ? _count : -1 };
        _all[(prefix, localName, namespaceUri)] = name;
        if (name.Number >= 0)
        {
            Numbered = _count < Numbered.Length ? Numbered : [.. Numbered, .. new NodeName[_count]];
            Numbered[_count++] = name;
        }

        return name;
    }
}
