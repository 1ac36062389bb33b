namespace XmlEvents.Tree.Bridges;

/// <summary>
/// A record among its ancestors, as one navigator and its clones show it. The next element toward the record is not
/// among an ancestor's nodes, so it is shown as the last child.
/// </summary>
/// <param name="record">The record.</param>
/// <param name="hidesNamespaces">Whether every name is shown as in no namespace.</param>
internal sealed class RecordView(ElementNode record, bool hidesNamespaces)
{
    /// <summary>The ancestors from the root on, and then the record.</summary>
    public ElementNode[] Way { get; } = [.. record.Parents().Reverse(), record];

    public bool HidesNamespaces => hidesNamespaces;

    /// <summary>Whether the content of an ancestor was asked for, most of which is not there.</summary>
    public bool HasLookedOutside { get; set; }

    /// <summary>Whether an ancestor was asked for its text, or for children named like the one on the way.</summary>
    public bool HasAskedForOthers { get; private set; }

    /// <summary>The children that ancestors were asked for by name, except those on the way. Null for none.</summary>
    public List<(ElementNode Ancestor, string Name)>? AskedFor { get; private set; }

    public void NoteAsked(ElementNode ancestor, string name)
    {
        ElementNode onward = Way.SkipWhile(element => !ReferenceEquals(element, ancestor)).ElementAt(1);
        HasAskedForOthers |= onward.LocalName == name;
        if (onward.LocalName != name)
        {
            (AskedFor ??= []).Add((ancestor, name));
        }
    }

    /// <summary>The text that is known of an ancestor, by its index in the way.</summary>
    public string TextFrom(int index)
    {
        HasLookedOutside |= index < Way.Length - 1;
        HasAskedForOthers |= index < Way.Length - 1;
        return string.Concat(Way.Skip(index).Select(element => element.Text));
    }
}
