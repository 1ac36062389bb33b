using XmlEvents.Pipeline;
using XmlEvents.Validation;

namespace XmlEvents.Verdicts;

/// <summary>The validation of one document: gathers its problems and turns them into a verdict.</summary>
internal sealed class DocumentCheck(
    XmlSource source,
    ScannerOptions options,
    ValidationPlan plan,
    int maxErrors,
    CoreShare share,
    CancellationToken cancellation
)
{
    // The scan goes on past the limit, because the document may yet prove malformed.
    private readonly ProblemList _errors = new(maxErrors);

    public ValidationReport Run()
    {
        var context = new ScanContext(options, source.Name, cancellation);
        share.Begin();
        try
        {
            var mode = new ReadMode(IsAsync: false, cancellation);
            ValidationPlan listing = plan with { Problems = _errors };
            ReadMode.Result(DocumentScan.RunAsync(source, context, mode, ScanSink.Ignore, null, listing, share));
            return Conclude(null, context.Warnings);
        }
        catch (XmlScanException e)
        {
            return Conclude(e.Problem, context.Warnings);
        }
        finally
        {
            share.End();
        }
    }

    /// <summary>The report so far. Another thread may ask for it while the scan is stuck.</summary>
    /// <param name="fatal">What ended the scan before the end of the document, if anything did.</param>
    /// <param name="warnings">The scan's warnings.</param>
    public ValidationReport Conclude(XmlProblem? fatal, params IEnumerable<XmlProblem> warnings)
    {
        (XmlProblem[] errors, long unlisted) = _errors.Snapshot();
        List<XmlProblem> problems = fatal is null ? [.. errors, .. warnings] : [.. errors, fatal, .. warnings];
        if (unlisted > 0)
        {
            string message =
                $"Errors not listed: {SafeText.Number(unlisted)}. To see them, raise MaxErrors (--max-errors).";
            problems.Add(new(XmlErrorCode.Unchecked, message, source.Name));
        }

        return new(source.Name, StatusOf(fatal, hasErrors: errors.Length > 0), problems);
    }

    public void AddExcerpts(ValidationReport report, CancellationToken stop)
    {
        IEnumerable<Place> places = report
            .Problems.Where(problem => problem.SourceName == source.Name)
            .Select(problem => new Place(problem.Line, problem.Column));
        ScannerOptions silent = options with { Progress = null, Logger = null, Strict = false };
        report.Excerpts = new ExcerptReader(places).Read(
            source,
            new(silent, source.Name, stop),
            new(IsAsync: false, stop)
        );
    }

    private static ValidationStatus StatusOf(XmlProblem? fatal, bool hasErrors) =>
        fatal?.Code switch
        {
            null => hasErrors ? ValidationStatus.Invalid : ValidationStatus.Valid,
            XmlErrorCode.Malformed
            or XmlErrorCode.Truncated
            or XmlErrorCode.NotXml
            or XmlErrorCode.BadEncoding
            or XmlErrorCode.BadCompression => ValidationStatus.Malformed,
            _ => ValidationStatus.Error,
        };
}
