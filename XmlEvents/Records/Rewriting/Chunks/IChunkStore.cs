namespace XmlEvents.Records.Rewriting.Chunks;

/// <summary>Where chunks go, one after another.</summary>
internal interface IChunkStore
{
    /// <summary>Starts the next chunk.</summary>
    Stream Open();

    /// <summary>Learns that the open chunk is whole.</summary>
    /// <param name="length">Its bytes.</param>
    /// <param name="records">How many records it has.</param>
    void Close(long length, long records);
}
