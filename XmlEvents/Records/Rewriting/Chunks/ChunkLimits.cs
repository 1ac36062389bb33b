namespace XmlEvents.Records.Rewriting.Chunks;

/// <summary>How large chunks are.</summary>
/// <param name="Most">The records of a chunk, or its bytes.</param>
/// <param name="CountsBytes">Whether the limit is in bytes.</param>
internal sealed record ChunkLimits(long Most, bool CountsBytes)
{
    public const int DefaultHeaderSize = 4 << 20;

    /// <summary>The bytes of the prolog and of the open elements' start tags and headers, together.</summary>
    public int MaxHeaderSize { get; init; } = DefaultHeaderSize;
}
