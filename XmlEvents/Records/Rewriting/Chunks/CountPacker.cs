namespace XmlEvents.Records.Rewriting.Chunks;

/// <summary>Cuts before the record that would be one too many.</summary>
internal sealed class CountPacker(ChunkWriter writer, long most) : ChunkPacker(writer)
{
    public override void StartUnit(ChunkParent inside, int recordLength)
    {
        if (recordLength == 0)
        {
            return;
        }

        if (Writer.Records == most)
        {
            Writer.Cut(inside);
        }

        Writer.CountRecord();
    }
}
