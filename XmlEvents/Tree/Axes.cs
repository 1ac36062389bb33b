using System.Runtime.CompilerServices;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>Steps through an element's attributes, which are always on its own page.</summary>
internal struct AttributeRows(NodeRef element)
{
    private int _row = element.Row;

    public readonly NodeRef Current => new(element.Page, _row);

    public readonly AttributeRows GetEnumerator() => this;

    public bool MoveNext() => element.Page.KindAt(++_row) == RowKind.Attribute;
}

/// <summary>Steps through an element's children.</summary>
internal struct ChildRows(NodeRef parent)
{
    private TreePage _page = parent.Page;
    private int _next = parent.Page.ContentAfter(parent.Row);
    private int _left = parent.ChildCount;
    private int _row;

    public readonly NodeRef Current => new(_page, _row);

    public readonly ChildRows GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (_left == 0)
        {
            return false;
        }

        _left--;
        _row = _next;
        if (_row >= _page.Count)
        {
            (_page, _row) = _page.At(_page.FirstId + _row);
        }

        Row row = _page.Rows[_row];
        _next = row.Kind == RowKind.Element ? _page.Links[row.Length].End - _page.FirstId : _row + 1;
        return true;
    }
}

/// <summary>Steps through all the rows inside an element, in document order.</summary>
internal struct DescendantRows(NodeRef top)
{
    private readonly int _end = top.Links.End;
    private TreePage _page = top.Page;
    private int _row = top.Row;

    public readonly NodeRef Current => new(_page, _row);

    public readonly DescendantRows GetEnumerator() => this;

    public bool MoveNext()
    {
        if (_page.FirstId + _row + 1 >= _end)
        {
            return false;
        }

        if (++_row == _page.Count)
        {
            (_page, _row) = _page.At(_page.FirstId + _row);
        }

        return true;
    }

    /// <summary>The one object of the next element that passes a test, or null.</summary>
    public ElementNode? Next(NameTest test)
    {
        while (MoveNext())
        {
            TreePage page = _page;
            ReadOnlySpan<Row> rows = page.Rows.AsSpan(0, Math.Min(page.Count, _end - page.FirstId));
            for (int row = _row; row < rows.Length; row++)
            {
                if (rows[row].Kind == RowKind.Element && test.Admits(page.NameAt(row)))
                {
                    _row = row;
                    return page.ElementAt(row);
                }
            }

            _row = rows.Length - 1;
        }

        return null;
    }
}
