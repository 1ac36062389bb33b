using System.Xml;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation;

/// <summary>The prefixes that are in force at a cursor, for values that hold qualified names.</summary>
internal sealed class OpenNamespaces(RowCursor cursor)
{
    // The depths of the open elements that declare any.
    private readonly Stack<int> _declaring = [];

    public XmlNamespaceManager InForce { get; } = new(new NameTable());

    public void StartElement()
    {
        TagAttributes attributes = cursor.Attributes;
        for (int index = 0; index < attributes.CountWithDefaults; index++)
        {
            if (attributes.NameAt(index).DeclaredPrefix is not { } prefix)
            {
                continue;
            }

            if (!_declaring.TryPeek(out int depth) || depth < cursor.Depth)
            {
                _declaring.Push(cursor.Depth);
                InForce.PushScope();
            }

            InForce.AddNamespace(prefix, attributes.ValueAt(index));
        }
    }

    /// <summary>Forgets what the elements below a depth declare.</summary>
    public void CloseDownTo(int depth)
    {
        while (_declaring.TryPeek(out int declaring) && declaring > depth)
        {
            _declaring.Pop();
            InForce.PopScope();
        }
    }
}
