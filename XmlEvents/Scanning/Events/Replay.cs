using System.Runtime.CompilerServices;

namespace XmlEvents;

/// <summary>Feeds a document's sinks from blocks, in order, just as the scanner would have.</summary>
internal sealed class Replay : NodeSource
{
    private readonly RowAttributes _attributes = new();
    private EventBlock _block;
    private int _row;

    // For each open element, the row of this block that it ends before, or Unended.
    private int[] _ends = new int[16];

    /// <summary>Takes over from a scanner that has read no element.</summary>
    public Replay(Scanner scanner)
        : base(scanner.Job, new(numbersSiblings: false), scanner.Sinks)
    {
        Attributes = _attributes;
        _ends[0] = ElementRow.Unended;
    }

    public override string Value => _block.DataAt(_row);

    public override string Target => _block.TargetAt(_row);

    public override Place NodePlace(int delimiter) => _block.PlaceAt(_row);

    /// <summary>Plays a block to its end, or up to a stop.</summary>
    public void Play(in EventBlock block)
    {
        _block = block;
        _attributes.Use(block);
        try
        {
            PlayRows(block);
        }
        catch (Fault fault)
        {
            throw fault.At(Job.Context.SourceName, NodePlace(0), Open.Path);
        }
    }

    private void PlayRows(in EventBlock block)
    {
        SinkSwitch sinks = Sinks;
        int row = 0;
        while (row < block.Count && !sinks.IsStopped)
        {
            _row = row;
            RowKind kind = block[row].Kind;
            if (kind == RowKind.Element)
            {
                row = StartElement(block, row);
            }
            else if (kind is RowKind.Text or RowKind.CData)
            {
                Text(block, row++);
            }
            else
            {
                PlayRare(kind);
                row++;
            }

            while (_ends[Open.Depth] == row && !sinks.IsStopped)
            {
                EndElement();
            }
        }
    }

    /// <summary>Returns the row after the attributes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartElement(in EventBlock block, int row)
    {
        ref ElementRow element = ref block.ElementAt(block[row].Detail);
        Open.Push(block.NameOf(element), block.PlaceAt(row));
        if (Open.Depth == _ends.Length)
        {
            Array.Resize(ref _ends, 2 * _ends.Length);
        }

        _ends[Open.Depth] = element.End;
        int end = row + 1;
        while (block[end].Kind == RowKind.Attribute)
        {
            end++;
        }

        _attributes.MoveTo(row + 1, end);
        Sinks.Observer?.StartElement(this);
        Sinks.Current.StartElement(this);
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Text(in EventBlock block, int row)
    {
        if (Sinks.TextMode != TextMode.None)
        {
            ref readonly Row text = ref block[row];
            var info = new TextInfo(block.PlaceAt(row), text.Kind == RowKind.CData, IsFinal: text.Detail == 0);
            Sinks.Observer?.Text(this, block.ValueAt(row), info);
            Sinks.Current.Text(this, block.ValueAt(row), info);
        }
    }

    private void EndElement()
    {
        Sinks.Observer?.EndElement(this);
        Leave();
    }

    private void PlayRare(RowKind kind)
    {
        switch (kind)
        {
            case RowKind.Comment:
                Sinks.Observer?.Comment(this);
                Sinks.Current.Comment(this);
                break;
            case RowKind.Instruction:
                Sinks.Observer?.Instruction(this);
                Sinks.Current.Instruction(this);
                break;
            default:
                EndElement();
                break;
        }
    }
}
