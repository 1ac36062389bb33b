namespace XmlEvents.Common;

/// <summary>
/// An error from a layer that does not know where in the document it is. The layer that does know turns it into an
/// <see cref="XmlScanException"/>, so it never reaches a caller and is never confused with a callback's exception.
/// </summary>
internal sealed class Fault(XmlErrorCode code, string message, Exception? cause = null) : Exception(message, cause)
{
    public XmlErrorCode Code => code;

    public FaultDetail Detail { get; init; }

    /// <summary>The same fault, with more said at the end of its message.</summary>
    public Fault With(string more) => new(code, Message + more, InnerException) { Detail = Detail };

    public XmlScanException At(string sourceName, Place place = default, string path = "") =>
        new(new XmlProblem(code, Message, sourceName, place.Line, place.Column, path), InnerException)
        {
            Detail = Detail,
        };
}
