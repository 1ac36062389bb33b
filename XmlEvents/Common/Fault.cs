namespace XmlEvents.Common;

/// <summary>Where a fault lies.</summary>
/// <param name="SourceName">The file or address.</param>
/// <param name="Place">The place in it, if the fault has one.</param>
/// <param name="Path">The elements that are open there.</param>
internal sealed record Site(string SourceName, Place Place = default, string Path = "");

/// <summary>
/// An error on its way to the caller. The layers that it passes may give it a site, another code or more words, and the
/// last makes it an <see cref="XmlScanException"/>. No callback can throw a fault, so code that catches only faults
/// leaves a callback's exception as it is.
/// </summary>
internal sealed class Fault(XmlErrorCode code, string message, Exception? cause = null) : Exception(message, cause)
{
    public XmlErrorCode Code => code;

    public FaultDetail Detail { get; init; }

    /// <summary>Null until it reaches a layer that knows. One in a DTD or a schema has it before the document's does.</summary>
    public Site? Site { get; private init; }

    /// <summary>The same fault, with more said at the end of its message.</summary>
    public Fault With(string more) => Copy(code, Message + more, Site);

    /// <summary>The same fault under another code.</summary>
    public Fault As(XmlErrorCode other) => Copy(other, Message, Site);

    /// <summary>The same fault at a site, whatever site it had.</summary>
    public Fault In(Site site) => Copy(code, Message, site);

    /// <summary>The exception for the caller: at the fault's own site if it has one, and otherwise at this one.</summary>
    public XmlScanException At(string sourceName, Place place = default, string path = "") =>
        (Site is null ? In(new(sourceName, place, path)) : this).ToException();

    /// <summary>The exception for the caller, of a fault that has a site.</summary>
    public XmlScanException ToException() => new(ToProblem(), InnerException) { Detail = Detail };

    /// <summary>The problem of a fault that has a site.</summary>
    public XmlProblem ToProblem() =>
        new(code, Message, Site!.SourceName, Site.Place.Line, Site.Place.Column, Site.Path);

    private Fault Copy(XmlErrorCode newCode, string newMessage, Site? site) =>
        new(newCode, newMessage, InnerException) { Detail = Detail, Site = site };
}
