using XmlEvents.Input.Encodings;

namespace XmlEvents.Records.Rewriting.Chunks;

/// <summary>Writes a document's bytes as chunks. At a cut it closes the open elements, and then reopens them.</summary>
internal sealed class ChunkWriter(IChunkStore store, OutputEncoding encoding)
{
    // No more than about this much waits in the output, however large a record is.
    private const int StepSize = 32 << 10;

    private EncodedOutput _output = new(store.Open(), encoding);
    private int _unsent;

    /// <summary>The encoded bytes of the open chunk so far.</summary>
    public long Length => _output.Length;

    /// <summary>The records of the open chunk so far.</summary>
    public long Records { get; private set; }

    /// <summary>Whether the open chunk has nothing but what every chunk repeats.</summary>
    public bool IsEmpty { get; private set; } = true;

    public void CountRecord() => Records++;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        IsEmpty &= bytes.IsEmpty;
        while (!bytes.IsEmpty)
        {
            int step = Math.Min(bytes.Length, StepSize - _unsent);
            _output.Write(bytes[..step]);
            bytes = bytes[step..];
            _unsent += step;
            if (_unsent == StepSize)
            {
                Send();
            }
        }
    }

    /// <summary>Ends the open chunk inside an element, and starts the next one there.</summary>
    public void Cut(ChunkParent inside)
    {
        foreach (ChunkParent each in inside.Outwards())
        {
            Write(each.Closing);
        }

        End();
        _output = new(store.Open(), encoding);
        foreach (ChunkParent each in inside.Outwards().Reverse())
        {
            Write(each.Opening);
        }

        Records = 0;
        IsEmpty = true;
    }

    public void End()
    {
        _output.End();
        Send();
        store.Close(Length, Records);
    }

    private void Send()
    {
        _output.Send();
        _unsent = 0;
    }
}
