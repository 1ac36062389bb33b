using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds.Reading;

/// <summary>A DTD cannot be read. The scanner turns this into an <see cref="XmlScanException"/>.</summary>
internal sealed class DtdException(XmlErrorCode code, string message, Origin origin) : Exception(message)
{
    public XmlProblem Problem => origin.Problem(code, Message);

    public bool IsInDocument => !origin.IsExternal;

    /// <summary>Whether the DOCTYPE's text ran out, so that nothing may be wrong but that it was cut.</summary>
    public bool IsAtEndOfDoctype { get; init; }
}
