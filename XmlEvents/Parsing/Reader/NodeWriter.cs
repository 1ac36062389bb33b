using System.Text;
using System.Xml;
using XmlEvents.Markup;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Writes the reader's nodes as rows. The reader tells no offsets, so this follows the segment's markup in step with
/// it. A value that its bytes hold as it is stays there; every other is taken from the reader.
/// </summary>
/// <param name="cursor">Where the scanner is.</param>
/// <param name="dtd">Its DTD.</param>
/// <param name="output">Where the rows go.</param>
/// <param name="writesDefaults">Whether the DTD's default attributes get rows. Those that declare a namespace always do.</param>
internal sealed class NodeWriter(ScanCursor cursor, ScannerDtd dtd, RowOutput output, bool writesDefaults)
{
    private readonly RowWriter _rows = output.Rows;
    private char[]? _chunk;
    private RowOrigin? _latestOrigin;

    // The offset after the latest node that is known to have ended, and that of the next markup if it has been found.
    private int _done;
    private int _markup;

    private XmlReader Reader => cursor.Reader.Xml;

    /// <summary>Starts on a segment, which is the document's own bytes or their repaired copy.</summary>
    public void Begin(ReadOnlyMemory<byte> segment, bool isRepaired)
    {
        _rows.Begin(segment, cursor.Reader.Places.RepairedStart);
        _rows.IsRepaired = isRepaired;
        _done = _rows.First;
        _markup = -1;
    }

    /// <summary>Hands on the rows so far.</summary>
    public void Flush()
    {
        if (_rows.Count > 0)
        {
            output.Flush(_done);
        }
    }

    /// <summary>Hands on the last rows of the segment.</summary>
    public void End() => output.Flush(_rows.Segment.Length);

    public void StartElement(bool isEmpty)
    {
        bool isSupplied = cursor.Entity is not null;
        int start = isSupplied ? _done : NextMarkup();
        int row = _rows.Count;
        Reader.MoveToElement();
        RowOrigin? origin = Origin("<".Length);
        _rows.Add(default);
        if (isSupplied)
        {
            AddSuppliedAttributes(origin);
        }
        else
        {
            _done = AddAttributes(start);
        }

        AddDefaults();
        _rows.Rows[row] = _rows.AsWritten(RowKind.Element, cursor.Open.Top.Name, start, _done - start, origin);
        if (isEmpty)
        {
            _rows.Add(new(RowKind.End, Row.OfEmptyTag, _done, 0));
        }
    }

    public void EndElement()
    {
        int start = cursor.Entity is null ? TakeMarkup("</"u8, ">"u8) : _done;
        _rows.Add(_rows.AsWritten(RowKind.End, null, start, _done - start));
    }

    /// <summary>Writes a CDATA section, a comment, an instruction or the declaration, which have these delimiters.</summary>
    public void Leaf(RowKind kind, NodeName? name, ReadOnlySpan<byte> opening, ReadOnlySpan<byte> closing)
    {
        int start = cursor.Entity is null ? TakeMarkup(opening, closing) : _done;
        RowOrigin? origin = Origin(opening.Length);
        bool isAsWritten =
            kind == RowKind.Declaration || (_done > start && !_rows.Segment[start.._done].Contains((byte)'\r'));
        _rows.Add(
            isAsWritten
                ? _rows.AsWritten(kind, name, start, _done - start, origin)
                : _rows.WithValue(kind, name, start, _done - start, Reader.Value, origin)
        );
    }

    /// <summary>Writes a text, or a piece of it. Every piece covers all the bytes between the markup around it.</summary>
    public void Text()
    {
        int start = _done;
        int length = cursor.Entity is null ? NextMarkup() - start : 0;
        ReadOnlySpan<byte> written = _rows.Segment.Slice(start, length);
        bool isAsWritten = length > 0 && RowWriter.IsTextAsWritten(written);

        // An entity may have come before this piece.
        RowOrigin? origin = Origin(0, isWanted: !isAsWritten && dtd.Dtd is not null);
        int valueStart = _rows.ValuesLength;
        int read = 0;
        try
        {
            if (!isAsWritten || !cursor.Reader.Feed.HasWholeTexts)
            {
                ReadValue(keeps: !isAsWritten, ref read);
            }
        }
        catch (XmlException) when (read > 0)
        {
            // A handler gets the chunks of a long text that lie before the fault.
            Add(isAsWritten ? read : length);
            throw;
        }

        Add(length);

        void Add(int bytes) =>
            _rows.Add(
                isAsWritten
                    ? _rows.AsWritten(RowKind.Text, null, start, bytes, origin)
                    : _rows.WithValue(RowKind.Text, null, start, bytes, valueStart, origin)
            );
    }

    /// <summary>Writes a row that stands for no node.</summary>
    public void Note(RowKind kind) => _rows.Add(new(kind, 0, _done, 0));

    public void Undeclared(string entity, Place place) =>
        _rows.Add(_rows.WithValue(RowKind.Undeclared, null, _done, 0, entity, new(place)));

    /// <summary>Reads all of a text. The reader finds a fault in a long one only when it is asked for the value.</summary>
    private void ReadValue(bool keeps, ref int bytesRead)
    {
        char[] chunk = _chunk ??= new char[512];
        int count;
        do
        {
            count = Reader.ReadValueChunk(chunk, 0, chunk.Length);
            _rows.AppendValue(chunk.AsSpan(0, keeps ? count : 0));
            bytesRead += Encoding.UTF8.GetByteCount(chunk, 0, count);

            // The reader leaves the last place empty rather than split a surrogate pair.
        } while (count >= chunk.Length - 1);
    }

    /// <summary>Writes the attributes of the tag at an offset, and returns the offset after the tag.</summary>
    private int AddAttributes(int start)
    {
        AttributeView attributes = cursor.Attributes;
        var tag = new TagLexer(_rows.Segment, start);
        for (int index = 0; tag.MoveNext(); index++)
        {
            NodeName name = attributes.NameAt(index);
            int nameStart = tag.ValueStart - "='".Length - name.Utf8.Length;
            bool isTight = _rows.Segment[nameStart..].StartsWith(name.Utf8) && _rows.Segment[tag.ValueStart - 2] == '=';
            nameStart = isTight ? nameStart : tag.NameStart;
            bool lostSpaces = attributes.LosesSpaces(index);
            RowOrigin? origin = Origin(0, isWanted: lostSpaces);

            // The reader itself takes the spaces out of a namespace declaration.
            bool keepsSpaces = !attributes.IsTokenized(index) || !(lostSpaces || name.DeclaredPrefix is not null);
            _rows.Add(
                isTight && keepsSpaces && !tag.Value.ContainsAny(XmlBytes.ChangedInValue)
                    ? _rows.AsWritten(RowKind.Attribute, name, nameStart, tag.End - nameStart, origin)
                    : _rows.WithValue(
                        RowKind.Attribute,
                        name,
                        nameStart,
                        tag.End - nameStart,
                        attributes.ValueAt(index),
                        lostSpaces ? origin! with { LostSpaces = true } : origin
                    )
            );
        }

        return tag.End + 1;
    }

    private void AddSuppliedAttributes(RowOrigin? origin)
    {
        AttributeView attributes = cursor.Attributes;
        for (int index = 0; index < attributes.Written; index++)
        {
            RowOrigin? own = attributes.LosesSpaces(index) ? origin! with { LostSpaces = true } : origin;
            _rows.Add(
                _rows.WithValue(RowKind.Attribute, attributes.NameAt(index), _done, 0, attributes.ValueAt(index), own)
            );
        }
    }

    private void AddDefaults()
    {
        foreach ((NodeName name, string value) in cursor.Attributes.Defaults)
        {
            if (writesDefaults || name.DeclaredPrefix is not null)
            {
                _rows.Add(_rows.WithValue(RowKind.Attribute, name, _done, 0, value, null));
            }
        }
    }

    /// <summary>The origin of the reader's node, if it is wanted or its place cannot be counted in the bytes.</summary>
    private RowOrigin? Origin(int delimiter, bool isWanted = false)
    {
        PlaceMap places = cursor.Reader.Places;
        if (!isWanted && cursor.Entity is null && !places.HasRepairs)
        {
            return null;
        }

        Place place = cursor.NodePlace(delimiter);
        if (!isWanted && cursor.Entity is null && !places.IsRepaired(place.Line))
        {
            return null;
        }

        bool isAsLatest = _latestOrigin?.Place == place && ReferenceEquals(_latestOrigin.Entity, cursor.Entity);
        return isAsLatest ? _latestOrigin : _latestOrigin = new(place, cursor.Entity);
    }

    /// <summary>The offset of the next '&lt;', or the segment's end.</summary>
    private int NextMarkup()
    {
        if (_markup < _done)
        {
            ReadOnlySpan<byte> rest = _rows.Segment[_done..];
            _markup =
                _done
                + (
                    rest is [(byte)'<', ..] ? 0
                    : rest.IndexOf((byte)'<') is >= 0 and var at ? at
                    : rest.Length
                );
        }

        return _markup;
    }

    /// <summary>Passes the next markup, and returns where it starts.</summary>
    private int TakeMarkup(ReadOnlySpan<byte> opening, ReadOnlySpan<byte> closing)
    {
        int start = NextMarkup();
        int inside = start + opening.Length;
        _done = inside + _rows.Segment[inside..].IndexOf(closing) + closing.Length;
        return start;
    }
}
