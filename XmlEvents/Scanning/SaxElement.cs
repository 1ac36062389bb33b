using XmlEvents.Pipeline;
using XmlEvents.Scanning;
using XmlEvents.Tree;

namespace XmlEvents;

/// <summary>The element that a <see cref="SaxHandler{TState}"/> is at.</summary>
public readonly ref struct SaxElement
{
    private readonly RowReader _reader;
    private readonly HandlerSinkBase _sink;
    private readonly bool _isStart;

    internal SaxElement(RowReader reader, HandlerSinkBase sink, bool isStart)
    {
        _reader = reader;
        _sink = sink;
        _isStart = isStart;
    }

    /// <summary>The name as written, with its prefix.</summary>
    public string Name => _reader.At.Name.Name;

    /// <summary>The name without its prefix.</summary>
    public string LocalName => _reader.At.Name.LocalName;

    /// <summary>The prefix, or empty.</summary>
    public string Prefix => _reader.At.Name.Prefix;

    /// <summary>The namespace, or empty.</summary>
    public string NamespaceUri => _reader.At.Name.NamespaceUri!;

    /// <summary>How many elements are open, this one included: 1 for the root.</summary>
    public int Depth => _reader.At.Depth;

    /// <summary>
    /// The names from the root down to here, such as <c>/orders/order</c>. Each call builds a string.
    /// </summary>
    public string Path => _reader.At.Path;

    /// <summary>The line of the start tag, from 1.</summary>
    public long Line => _reader.At.Place.Line;

    /// <summary>The column of the start tag, from 1.</summary>
    public long Column => _reader.At.Place.Column;

    /// <summary>
    /// How many attributes can be listed by index: all, with namespace declarations, at the element's start, and 0 at
    /// its end.
    /// </summary>
    public int AttributeCount => _isStart ? _reader.At.Attributes.Count : 0;

    /// <summary>The value of an attribute, or null. It can be asked for at the element's end too.</summary>
    /// <param name="name">The name as written, or <c>{uri}name</c>. An '@' may stand before it.</param>
    /// <exception cref="ArgumentException">It is a longer path.</exception>
    public string? Attribute(string name) => Find(name) ?? (NamePath.AttributeIn(name) is { } bare ? Find(bare) : null);

    /// <summary>An attribute's name as written.</summary>
    /// <param name="index">From 0 up to <see cref="AttributeCount"/>.</param>
    public string AttributeName(int index) => _reader.At.Attributes.NameAt(Checked(index)).Name;

    /// <summary>An attribute's namespace, or empty.</summary>
    /// <param name="index">From 0 up to <see cref="AttributeCount"/>.</param>
    public string AttributeNamespaceUri(int index) => _reader.At.Attributes.NameAt(Checked(index)).NamespaceUri!;

    /// <summary>An attribute's value.</summary>
    /// <param name="index">From 0 up to <see cref="AttributeCount"/>.</param>
    public string AttributeValue(int index) => _reader.At.Attributes.ValueAt(Checked(index));

    /// <summary>An attribute's value in UTF-8, which costs no string.</summary>
    /// <param name="index">From 0 up to <see cref="AttributeCount"/>.</param>
    public ReadOnlySpan<byte> AttributeUtf8(int index) => _reader.At.Attributes.Utf8At(Checked(index));

    /// <summary>Reports nothing of the element's content. It is still checked, and validated.</summary>
    /// <exception cref="InvalidOperationException">The element is at its end.</exception>
    public void Skip() => Starting.Wish = ContentWish.Skip;

    /// <summary>Reports the element's content as one tree, to <see cref="SaxHandler{TState}.OnTree"/>.</summary>
    /// <exception cref="InvalidOperationException">The element is at its end.</exception>
    public void ReadAsTree() => Starting.Wish = ContentWish.Tree;

    /// <summary>Ends the scan after this call. The rest of the input is not checked.</summary>
    public void Stop() => _reader.Stop();

    private HandlerSinkBase Starting =>
        _isStart
            ? _sink
            : throw new InvalidOperationException("An element can be skipped or read as a tree only at its start.");

    private string? Find(string name) => _isStart ? _reader.At.Attributes.Find(name) : _reader.At.FindAttribute(name);

    private int Checked(int index) =>
        (uint)index < (uint)AttributeCount ? index : throw new ArgumentOutOfRangeException(nameof(index));
}
