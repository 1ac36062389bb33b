using System.Text;
using Spectre.Console.Rendering;

namespace XmlEvents.Cli;

/// <summary>For people: each problem with its source line and a caret, and a closing summary.</summary>
internal sealed class TextReport(Stream output, bool quiet) : ReportWriter
{
    public override void Write(ValidationReport report)
    {
        foreach (XmlProblem problem in report.Problems.Where(problem => !(quiet && problem.IsWarning)))
        {
            // A problem in a schema or a DTD would not say which file it befell.
            WriteLine(
                problem.SourceName == report.SourceName
                    ? problem.ToString()
                    : $"{problem} (while validating {Terminal.Printable(report.SourceName)})"
            );
            if (report.ExcerptOf(problem) is { } excerpt)
            {
                string text = ExcerptMask.Apply(excerpt.Text, problem.Code);
                WriteLine($"    {text}");
                WriteLine($"    {new string(' ', new Segment(text[..excerpt.Offset]).CellCount())}^");
            }
        }
    }

    public override void Finish(Tally tally) =>
        WriteLine(
            $"{tally.Total} {(tally.Total == 1 ? "file" : "files")}: "
                + $"{tally[ValidationStatus.Valid]} valid, {tally[ValidationStatus.Invalid]} invalid, "
                + $"{tally[ValidationStatus.Malformed]} malformed, "
                + $"{tally[ValidationStatus.Error]} could not be checked."
        );

    public override void Dispose() { }

    private void WriteLine(string line)
    {
        // On a screen that shows the progress bar, lines go above it.
        if (Terminal.Redirect is not null && !Console.IsOutputRedirected)
        {
            Terminal.WriteError(line);
        }
        else
        {
            output.Write(Encoding.UTF8.GetBytes(line + "\n"));
        }
    }
}
