using XmlEvents.Input;
using XmlEvents.Input.Documents;
using XmlEvents.Markup;
using XmlEvents.Query;

namespace XmlEvents.Records.Resuming;

/// <summary>
/// Some bytes of a source, to recognise it on resuming. They are hashed only if a checkpoint is stored or checked.
/// </summary>
internal sealed class Sample
{
    public const int MostBytes = 1024;

    private readonly byte[] _bytes = [];

    public Sample(ReadOnlySpan<byte> following)
    {
        _bytes = following[..Math.Min(following.Length, MostBytes)].ToArray();
        Length = Math.Min(following.Length, MostBytes);
    }

    public Sample(int length, string sha256)
    {
        Length = length;
        Sha256 = sha256;
    }

    public int Length { get; }

    public string Sha256 => field ??= Hash(_bytes);

    public bool Starts(ReadOnlySpan<byte> following) =>
        following.Length >= Length && Hash(following[..Length]) == Sha256;

    private static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(Common.Sha256.Of(bytes));
}

/// <summary>What decides where a job's records lie: the source, and the settings that the cutter follows.</summary>
/// <param name="Selector">The selector's text.</param>
/// <param name="Many">Whether several roots are read.</param>
/// <param name="SkipsBad">Whether bad records are skipped.</param>
/// <param name="SourceLength">The source's length, if known.</param>
/// <param name="Validator">The source's ETag or the like, if it has one.</param>
/// <param name="Head">The first clean bytes.</param>
/// <param name="Listed">Where the document stands among others, if the job has several.</param>
internal sealed record JobIdentity(
    string Selector,
    bool Many,
    bool SkipsBad,
    long? SourceLength,
    string? Validator,
    Sample Head,
    ListPlace? Listed
)
{
    /// <summary>The branches of the selector for what ancestors keep.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    /// <summary>The limit under which that was kept.</summary>
    public int MaxKeptSize { get; init; }
}

/// <summary>A point that reading can start from: what checkpoints and the parts of a plan are made of.</summary>
/// <param name="Job">The job that it belongs to.</param>
/// <param name="Point">Where it is.</param>
/// <param name="Here">The bytes that follow the point.</param>
/// <param name="RecordsBefore">How many records come before the point.</param>
/// <param name="End">The offset where a part ends, or null for the end of the input.</param>
internal sealed record Bookmark(JobIdentity Job, DocumentPoint Point, Sample Here, long RecordsBefore, long? End)
{
    /// <summary>For messages; it is not stored, since a source may move.</summary>
    public string SourceName { get; init; } = "";

    /// <summary>Whether its kept children are those that this rule and limit would have kept.</summary>
    public bool Holds(KeepRule rule, int maxKeptSize) =>
        Point.Innermost is null || (rule.KeepsTheSameAs(Job.Keep) && maxKeptSize == Job.MaxKeptSize);

    /// <summary>
    /// Checks that this is the job that the bookmark was made for, and fills the window from the job's start on.
    /// </summary>
    /// <exception cref="Fault">It is another job, or the source cannot be read.</exception>
    public async ValueTask SeekAsync(RecordJob job, ByteWindow window)
    {
        string? difference =
            Job.Selector != job.Selector.Text ? $"with the selector {SafeText.Quote(Job.Selector)}"
            : Job.Many != job.Options.Many ? $"{(Job.Many ? "with" : "without")} Many (--many)"
            : Job.SkipsBad != job.SkipsBad ? $"{(Job.SkipsBad ? "with" : "without")} OnBadRecord (--skip-bad)"
            : null;
        if (difference is not null)
        {
            throw new Fault(
                XmlErrorCode.BadCheckpoint,
                $"The checkpoint or plan was made {difference}. Use the same settings, or start again without it."
            );
        }

        CleanInput input = job.Input;
        Require(
            (Job.SourceLength ?? input.SourceLength) == (input.SourceLength ?? Job.SourceLength),
            "its length differs"
        );
        Require(
            (Job.Validator ?? input.Validator) == (input.Validator ?? Job.Validator),
            "the server says that it has changed"
        );
        Require(
            Job.Head.Starts((await FillAsync(input, window, Job.Head.Length).ConfigureAwait(false)).Span),
            "its first bytes differ"
        );
        if (job.From is null)
        {
            job.Scan.Context.Warn(
                XmlErrorCode.OutOfReach,
                $"The checkpoint or plan was not made to keep just {SafeText.Quote(job.Keep!.Selector.Text, 200)}, so "
                    + "the input is read from its start to find that. Records that an earlier run delivered may lack "
                    + "it. Make a plan with the same Keep and MaxKeptSize (--field, --keep, --max-kept-size)."
            );
            return;
        }

        int buffered = (int)Math.Min(window.Length, Point.Offset);
        window.Consume(buffered);
        IEnumerable<byte[]> openTags = OpenTag.Chain(Point.Innermost).Select(tag => tag.Bytes);
        await input.SkipAsync(Point.Offset - buffered, Point.Place, openTags).ConfigureAwait(false);
        RequireHere((await FillAsync(input, window, Here.Length).ConfigureAwait(false)).Span);
    }

    /// <exception cref="Fault">These are not the bytes that followed the point.</exception>
    public void RequireHere(ReadOnlySpan<byte> following) =>
        Require(Here.Starts(following), "the bytes at the point of resuming differ");

    private static async ValueTask<Memory<byte>> FillAsync(CleanInput input, ByteWindow window, int length)
    {
        int count = 1;
        while (window.Length < length && count > 0)
        {
            count = await input.ReadAsync(window.Reserve(Sample.MostBytes)).ConfigureAwait(false);
            window.Commit(count);
        }

        return window.Memory;
    }

    private static void Require(bool isSame, string difference)
    {
        if (!isSame)
        {
            throw new Fault(
                XmlErrorCode.SourceChanged,
                $"This is not the source that the checkpoint or plan was made for: {difference}. "
                    + "Start again without it."
            );
        }
    }
}
