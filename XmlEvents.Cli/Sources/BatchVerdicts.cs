using System.Collections.Concurrent;

namespace XmlEvents.Cli;

/// <summary>Validates a batch, with a report for each member in place of an archive's.</summary>
/// <param name="validator">What checks the documents.</param>
/// <param name="batch">The files.</param>
/// <param name="open">Makes a source of a name.</param>
/// <param name="pattern">The members that are wanted.</param>
/// <param name="options">How archives are read.</param>
internal sealed class BatchVerdicts(
    XmlValidator validator,
    BatchInput batch,
    Func<string, XmlSource> open,
    string? pattern,
    ScannerOptions options
)
{
    // One for each input whose report is still to come.
    private readonly ConcurrentQueue<LateMembers> _pending = [];

    public IEnumerable<ValidationReport> Read()
    {
        foreach (ValidationReport report in validator.Validate(batch.All.SelectMany(InputsOf)))
        {
            _pending.TryDequeue(out LateMembers? late);
            bool wasArchive = late!.Inputs is not null && report.Problems is [{ Code: XmlErrorCode.NotXml }];
            foreach (ValidationReport each in wasArchive ? validator.Validate(late.Inputs!) : [report])
            {
                yield return each;
            }
        }
    }

    private static IEnumerable<ValidationInput> Inputs(IEnumerable<XmlSource> entries, string? schema) =>
        SourceList.WithFailureLast(entries).Select(entry => new ValidationInput(entry, schema));

    /// <summary>
    /// One thread at a time lists the inputs, so it only looks into files on disk that may well be archives. The rest
    /// are opened by their workers, side by side and under the time limit.
    /// </summary>
    private IEnumerable<ValidationInput> InputsOf(FoundSource found)
    {
        if (found.Name != "-" && !FileNames.IsXml(found.Name) && !SourceName.IsLive(found.Name))
        {
            foreach (ValidationInput input in Inputs(found.Open(open).Entries(pattern, options), found.Schema))
            {
                if (batch.Takes(input.Source.Name))
                {
                    _pending.Enqueue(LateMembers.None);
                    yield return input;
                }
            }
        }
        else if (batch.Takes(found.Name))
        {
            var late = new LateMembers();
            _pending.Enqueue(late);
            yield return new(
                found
                    .Open(open)
                    .UnlessArchive(pattern, options, members => late.Inputs = Inputs(members, found.Schema)),
                found.Schema
            );
        }
    }

    /// <summary>The members of an input that its worker found to be an archive.</summary>
    private sealed class LateMembers
    {
        public static LateMembers None { get; } = new();

        public IEnumerable<ValidationInput>? Inputs { get; set; }
    }
}
