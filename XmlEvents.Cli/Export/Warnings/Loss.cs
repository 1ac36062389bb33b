namespace XmlEvents.Cli;

/// <summary>One kind of thing that an output cannot hold. A run says it once, for its first case.</summary>
internal sealed class Loss(XmlErrorCode code = XmlErrorCode.Lossy)
{
    private volatile bool _isSaid;

    public XmlErrorCode Code => code;

    /// <summary>
    /// Whether a case is still worth looking for. It turns false only when records are written, which is in order, so
    /// no worker misses the first case.
    /// </summary>
    public bool IsNews => !_isSaid;

    public void MarkSaid() => _isSaid = true;
}
