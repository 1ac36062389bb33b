using XmlEvents.Parsing;
using XmlEvents.Pipeline;

namespace XmlEvents.Records.Resuming;

/// <summary>A sink with a parser of its own, which it moves from one <see cref="DocumentPoint"/> to the next.</summary>
internal abstract class PointParser(RecordJob job) : ScanSink(TextMode.None)
{
    private BatchParser? _parser;
    private Prolog? _prolog;

    protected RecordJob Job => job;

    /// <summary>The last parser if it fits the prolog, since a new one would read the DTD again.</summary>
    protected BatchParser ParserFor(Prolog prolog)
    {
        if (_parser is not { IsBloated: false } || !ReferenceEquals(_prolog, prolog))
        {
            _parser = new(job.Scan, new RowReader(job.Scan, this), job.Roots);
            _prolog = prolog;
            Abandon(0);
        }

        return _parser;
    }

    protected void DropParser() => _parser = null;
}
