using XmlEvents.Input.Encodings;
using XmlEvents.Parsing;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Pipeline;

/// <summary>What a worker made of a batch.</summary>
/// <param name="Blocks">Its rows, which whoever reads them releases.</param>
/// <param name="NewNames">The names that the worker had not met before.</param>
/// <param name="Expansion">What the bytes earned and the entities spent.</param>
/// <param name="Repairs">What was repaired, if that is on.</param>
internal sealed record ParsedRows(RowWriter[] Blocks, string[] NewNames, EntityBudget Expansion, RepairLog? Repairs);

/// <summary>A batch on its way to the caller, with its rows unless the caller must parse it.</summary>
internal sealed record ParsedBatch(DocumentBatch Batch, ParsedRows? Rows);

/// <summary>
/// One thread that parses a document's batches ahead of the caller. It reports nothing: a batch that is in any way
/// doubtful is left to the caller's parser.
/// </summary>
/// <param name="fork">Makes a parser that is past the prolog; or gives null while the caller parses alone.</param>
internal sealed class DocumentWorker(Func<RowTarget, BatchParser?> fork) : RowTarget
{
    // More than this from entities and defaults would make the rows far larger than their bytes.
    private const int MostExpansion = 1 << 20;

    private readonly List<RowWriter> _blocks = [];
    private readonly List<string> _newNames = [];
    private BatchParser? _parser;

    // A new parser reads the open tags. So many bytes must go by before the next does that again.
    private long _bytesOwed;

    public ValueTask<ParsedBatch> RunAsync(DocumentBatch batch) =>
        new(new ParsedBatch(batch, batch.IsInsideRoot ? TryParse(batch) : null));

    public override void Read(RowWriter rows) => _blocks.Add(rows.Detach());

    private ParsedRows? TryParse(DocumentBatch batch)
    {
        _bytesOwed -= batch.Bytes.Length;
        BatchParser? parser = _parser is { IsBloated: false } ? _parser : TryRenew(batch);
        _parser = null;
        if (parser is null)
        {
            return null;
        }

        ScannerOptions options = parser.Job.Options;
        _blocks.Clear();
        _newNames.Clear();
        try
        {
            parser.EnterSilently(batch.Innermost, batch.Place, new(options.Limits));
            parser.Names.Added = _newNames;
            parser.Budget = new(options.Limits) { MostSpent = MostExpansion };
            parser.Repairs = options.Repair ? new() : null;
            parser.Parse(batch.Bytes.Memory);
        }
        catch (XmlScanException)
        {
            return null;
        }

        _parser = parser.Depth == batch.DepthAfter ? parser : null;
        return _parser is null ? null : new([.. _blocks], [.. _newNames], parser.Budget, parser.Repairs);
    }

    private BatchParser? TryRenew(DocumentBatch batch)
    {
        BatchParser? parser = _bytesOwed > 0 ? null : fork(this);
        _bytesOwed = parser is null ? _bytesOwed : batch.Innermost!.ChainLength;
        return parser;
    }
}
