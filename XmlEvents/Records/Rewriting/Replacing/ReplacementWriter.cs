using System.Buffers;
using XmlEvents.Input.Encodings;
using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Records.Rewriting.Replacing;

/// <summary>
/// Writes the element that takes a record's place. What it shares with the record is copied from the record's bytes. A
/// node is paired with the record's node at the same line and column. That is only a guess, so bytes are copied only
/// where the two have the same value.
/// </summary>
internal sealed class ReplacementWriter
{
    private readonly WrittenRecord _record;
    private readonly LandingTags _tags;
    private readonly SplicedOutput _output;
    private readonly MarkupWriter _markup;
    private readonly TagSplicer _splicer;
    private readonly Stack<Level> _outer = [];

    private ReplacementWriter(
        RecordNode record,
        ReadOnlyMemory<byte> written,
        OutputEncoding encoding,
        SplicedOutput output
    )
    {
        _record = new(record, written);
        _tags = new(record);
        _output = output;
        _markup = new(_output, encoding.IsUtf8 ? null : encoding.Has);
        _splicer = new(_output, _markup, record.Dtd);
    }

    /// <param name="replacement">The element.</param>
    /// <param name="record">The record.</param>
    /// <param name="written">The record's bytes, in UTF-8.</param>
    /// <param name="encoding">What the output will be converted to.</param>
    /// <param name="output">Receives UTF-8.</param>
    /// <exception cref="XmlScanException">The element cannot be written there.</exception>
    public static void Write(
        ElementNode replacement,
        RecordNode record,
        ReadOnlyMemory<byte> written,
        OutputEncoding encoding,
        IBufferWriter<byte> output
    )
    {
        using var spliced = new SplicedOutput(output, SplicedOutput.LineEndOf(written.Span));
        try
        {
            new ReplacementWriter(record, written, encoding, spliced).Write(replacement, record);
        }
        catch (Fault fault)
        {
            throw new Fault(fault.Code, $"The record's replacement cannot be written. {fault.Message}").At(
                record.SourceName,
                record.Place.Unpack(),
                record.Path
            );
        }
    }

    private void Write(ElementNode top, RecordNode record)
    {
        // A constructed element without a parent takes its namespaces from where it lands.
        bool isLoose = top is { Parent: null, Line: 0 };
        WrittenNode? original = isLoose && top.Name == record.Name ? _record.Top : _record.Find(top);
        Start(isLoose ? (ElementNode)top.MovedTo(record.Parent, 1) : top, top, original, original == _record.Top);
        while (_outer.TryPeek(out Level? level))
        {
            if (!level.MoveNext(out Node child, out Node given))
            {
                _splicer.WriteEnd(level.Element, level.Original);
                _tags.Close();
                _outer.Pop();
            }
            else if (child is ElementNode element)
            {
                original = _record.Find(element);
                Start(element, (ElementNode)given, original, level.HasOldScope && original?.Parent == level.Original);
            }
            else
            {
                WriteLeaf(child);
            }
        }
    }

    /// <param name="element">The element, where it stands in the replacement.</param>
    /// <param name="given">The element as the caller gave it, with its original parent.</param>
    /// <param name="original">Its counterpart in the record, if it has one.</param>
    /// <param name="isInOldScope">Whether the namespaces around it are those that were around the counterpart.</param>
    private void Start(ElementNode element, ElementNode given, WrittenNode? original, bool isInOldScope)
    {
        var before = (ElementNode?)original?.Node;
        bool hasOldContent = before is not null && element.SharesContentWith(before);
        if (isInOldScope && hasOldContent && element.SharesTagWith(before!))
        {
            _output.Copy(original!.Bytes);
            return;
        }

        List<AttributeData> attributes = _tags.Open(element, given, before, isInOldScope, out bool hasOldScope);
        bool isEmptyTag = element.NodeCount == 0 && original is not { IsEmptyTag: false };
        _splicer.WriteStart(element, attributes, original, isEmptyTag);
        if (isEmptyTag)
        {
            _tags.Close();
        }
        else if (hasOldScope && hasOldContent)
        {
            _output.Copy(original!.Content);
            _splicer.WriteEnd(element, original);
            _tags.Close();
        }
        else
        {
            if (original is not null)
            {
                _record.ReadChildren(original);
            }

            _outer.Push(new(element, original, hasOldScope));
        }
    }

    private void WriteLeaf(Node leaf)
    {
        WrittenNode? original = _record.Find(leaf);
        bool isSame = (leaf, original?.Node) switch
        {
            (TextNode text, TextNode old) => text.IsCData == old.IsCData && text.Value == old.Value,
            (_, var old) => leaf.Equals(old),
        };
        if (isSame)
        {
            _output.Copy(original!.Bytes);
        }
        else
        {
            _markup.WriteLeaf(leaf);
        }
    }

    /// <summary>An element whose children are being written.</summary>
    private sealed class Level(ElementNode element, WrittenNode? original, bool hasOldScope)
    {
        private ChildWalk _children = new(element);
        private int _index;

        public ElementNode Element => element;

        public WrittenNode? Original => original;

        /// <summary>Whether the namespaces in it are those that were in the original.</summary>
        public bool HasOldScope => hasOldScope;

        public bool MoveNext(out Node child, out Node given)
        {
            bool hasNext = _children.MoveNext();
            child = hasNext ? _children.Current : element;
            given = (hasNext ? element.GivenNodeAt(_index++) : null) ?? child;
            return hasNext;
        }
    }
}
