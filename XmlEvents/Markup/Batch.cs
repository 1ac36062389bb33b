namespace XmlEvents.Markup;

/// <summary>Bytes of a document, cut where no token is divided. Each policy adds what it takes to parse them alone.</summary>
/// <param name="Bytes">The bytes. Whoever uses them last releases them.</param>
/// <param name="Place">Where they start.</param>
internal abstract record Batch(ByteWindow Bytes, Place Place)
{
    /// <summary>If the input ends here: where its unfinished last token, if any, starts.</summary>
    public int? TailStart { get; init; }

    /// <summary>What ends the job after these bytes: a limit, or a source that failed.</summary>
    public Exception? Failure { get; init; }

    /// <summary>Whether no batch follows.</summary>
    public bool IsLast { get; init; }
}

/// <summary>Follows a <see cref="Cutter"/>'s tokens, and says where it may cut. One thread at a time may call it.</summary>
internal interface ICutPolicy<out TBatch>
    where TBatch : class
{
    /// <summary>Whether the last batch has been cut.</summary>
    bool IsDone { get; }

    /// <summary>Whether the cutter must be given more bytes before <see cref="Cut"/>.</summary>
    bool NeedsBytes { get; }

    /// <summary>Whether the next <see cref="Cut"/> may load a resource, and so block.</summary>
    bool MayFetch { get; }

    /// <summary>Follows one more step of the bytes, and gives a batch if they complete one.</summary>
    TBatch? Cut();
}
