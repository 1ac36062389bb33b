using System.Net;
using System.Xml;

namespace XmlEvents;

/// <summary>
/// The one exception for input that cannot be read. An exception from a callback is never wrapped in it.
/// </summary>
public sealed class XmlScanException : XmlException
{
    /// <summary>Makes the exception for a problem.</summary>
    /// <param name="problem">What is wrong, and where.</param>
    /// <param name="innerException">The exception behind the problem, if any.</param>
    public XmlScanException(XmlProblem problem, Exception? innerException = null)
        : base(problem.Message, innerException, Clamp(problem.Line), Clamp(problem.Column)) => Problem = problem;

    internal XmlScanException(XmlErrorCode code, string message, string sourceName, Exception? innerException = null)
        : this(new XmlProblem(code, message, sourceName), innerException) { }

    /// <summary>The same facts as data, with the message apart from the place.</summary>
    public XmlProblem Problem { get; }

    /// <summary>The kind of error.</summary>
    public XmlErrorCode Code => Problem.Code;

    /// <summary>The file or address that holds the error.</summary>
    public string SourceName => Problem.SourceName;

    /// <summary>The line, from 1, or 0 when the error has no place.</summary>
    public long Line => Problem.Line;

    /// <summary>The column in UTF-16 units, from 1, or 0 when the error has no place.</summary>
    public long Column => Problem.Column;

    /// <summary>The open elements, such as <c>/orders/order</c>, or empty outside the root.</summary>
    public string Path => Problem.Path;

    /// <summary>
    /// The HTTP status with which a server or a proxy refused the source, or a DTD, an entity or a schema of it. It is
    /// null for any other error.
    /// </summary>
    public HttpStatusCode? StatusCode => StatusIn(InnerException);

    /// <summary>The place, the code and the cause, on one line.</summary>
    public override string Message => Problem.ToString();

    internal FaultDetail Detail { get; init; }

    private static HttpStatusCode? StatusIn(Exception? cause) =>
        cause is null ? null : (cause as HttpRequestException)?.StatusCode ?? StatusIn(cause.InnerException);

    private static int Clamp(long value) => (int)Math.Min(value, int.MaxValue);
}
