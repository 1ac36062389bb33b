using XmlEvents.Markup;
using XmlEvents.Pipeline;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Cutting;

/// <summary>
/// Cuts the input outside every record, where it can.
/// </summary>
internal sealed class RecordPolicy : ICutPolicy<RecordBatch>
{
    private const int LargestRead = 256 << 10;

    private readonly RecordJob _job;
    private readonly Cutter _cutter;
    private readonly ReadAhead _reads;
    private readonly PieceList _pieces = new();
    private readonly JobEnding _ending;
    private readonly TokenFollower _follower;
    private JobIdentity? _identity;

    // What the next batch starts with: its point unless it lies in a record, and what its scanner must be inside.
    private DocumentPoint? _start;
    private int _scannedDepth;
    private bool _startsInKept;
    private bool _takesScanner;

    private RecordPolicy(RecordJob job, ReadAhead reads, Cutter cutter, bool counts)
    {
        _reads = reads;
        _job = job;
        _cutter = cutter;
        _ending = new(cutter, _pieces);
        _follower = new(job, cutter, _pieces, _ending, counts);
        _identity = job.From is { } from ? WithKeeping(from.Job) : null;
        _start = job.Start;
        _scannedDepth = OpenTag.DepthOf(_start.Innermost);
        _takesScanner = job.IsSequential;
    }

    /// <summary>
    /// How many records lie before the latest cut. It is exact if the cutter was asked to count, and no entity hides
    /// any.
    /// </summary>
    public long Records => _follower.Records;

    /// <summary>The paths that came before the first record.</summary>
    public SeenPaths Paths => _follower.Paths;

    /// <summary>Whether the source is known to have been read to its end, or all but.</summary>
    public bool IsNearEnd =>
        IsDone
        || (_job.Input is { IsPlain: true, SourceLength: { } length } && length - _cutter.Offset < 4 * _cutter.Step);

    public bool IsDone { get; private set; }

    public bool NeedsBytes =>
        _cutter.HasFramedAll && !(_cutter.Data.Length >= PartEnd && !Record.IsOpen && !_cutter.InToken);

    public bool MayFetch => _job.Validation.HasSchemas || _follower.Top.MayLoadDtd;

    private OpenRecord Record => _follower.Record;

    /// <summary>Where the part that is read ends, in the window.</summary>
    private long? PartEnd => _job.End - _cutter.Offset;

    /// <param name="job">What to cut.</param>
    /// <param name="batchSize">About how large a batch is.</param>
    /// <param name="counts">
    /// Whether <see cref="Records"/> must be exact, which costs a parse of some start tags.
    /// </param>
    public static async ValueTask<RecordPolicy> OpenAsync(RecordJob job, int batchSize, bool counts = false)
    {
        var cutter = new Cutter(job.Start.Offset, job.Start.Place, batchSize);
        try
        {
            if (job.Stored is not null)
            {
                await job.Stored.SeekAsync(job, cutter.Bytes).ConfigureAwait(false);
            }
        }
        catch (Fault fault)
        {
            throw fault.At(job.Scan.Context.SourceName);
        }

        int readSize = (int)Math.Min(8L * batchSize, LargestRead);
        var reads = new ReadAhead(job.Input, batchSize, readSize, job.Threads, job.Mode)
        {
            BytesWanted = job.End - job.Start.Offset - cutter.Held.Length ?? long.MaxValue,
        };
        return new(job, reads, cutter, counts);
    }

    /// <summary>The batches that a policy makes of this one's.</summary>
    public BatchSource<TBatch> Batches<TBatch>(ICutPolicy<TBatch> policy)
        where TBatch : class => new(_reads, _cutter, policy);

    public RecordBatch? Cut()
    {
        if (_cutter.Failure is { } failure)
        {
            _ending.FailAfterAllBytes(failure);
        }

        FollowNewBytes();
        int safe = Record.IsOverflowing ? _pieces.Done : Math.Max(_cutter.SafeEnd, _pieces.Done);
        CheckBounds(safe);

        bool isLast = _ending.IsStopped || _ending.Failure is not null || _cutter.IsAtEnd;
        bool handsOnRecord =
            Record.IsOpen
            && !_job.SkipsBad
            && (isLast || Record.Start < 0 || _cutter.Data.Length - Record.Start > _job.Options.LargeRecord);
        int cut = _ending.StopAt ?? (Record.IsOpen && !handsOnRecord ? (int)Record.Start : safe);
        bool isEmpty = cut == 0 || _follower.Top.IsAtVeryStart(cut);
        return isEmpty && !isLast ? null : TakeBatch(cut, handsOnRecord, isLast);
    }

    private void FollowNewBytes()
    {
        try
        {
            if (_follower.FollowNewBytes())
            {
                StopAtPartEnd();
            }
        }
        catch (Exception e)
        {
            // The probe ran a Fetch callback, whose exception comes after the records before it.
            _ending.Fail(_pieces.Done, e);
        }
    }

    /// <summary>Stops at the end of the part, or at a token that is too long to wait for.</summary>
    private void CheckBounds(int safe)
    {
        int length = _cutter.Data.Length;
        long settled = _cutter.InToken ? safe : length;
        if (!Record.IsOverflowing && PartEnd <= (Record.IsOpen ? Record.Start : settled))
        {
            StopAtPartEnd();
        }
        else if (
            !_ending.IsStopped
            && length - settled > _job.Options.Scanner.Limits.MaxValueSize
            && !(Record.IsOpen && _job.SkipsBad)
        )
        {
            _follower.Refuse(new(TokenKind.Broken, safe, length));
        }
    }

    private void StopAtPartEnd() =>
        _ending.Stop((int)Math.Max(Math.Min(PartEnd!.Value, _ending.StopAt ?? int.MaxValue), _pieces.Done));

    private RecordBatch TakeBatch(int cut, bool handsOnRecord, bool isLast)
    {
        bool reachesInputEnd = !_ending.IsStopped && _cutter.IsAtEnd;
        if (!handsOnRecord)
        {
            _follower.Skimmer.EndBatch(cut, mayFail: reachesInputEnd || _ending.Failure is not null);
        }

        CheckPassedBookmark(cut);
        _pieces.KeepUpTo(cut);
        bool endsInRecord = handsOnRecord || Record.IsOverflowing;
        Place place = _cutter.Place;
        Bookmark? start = BookmarkOfStart();
        ByteWindow bytes = isLast
            ? _cutter.Take(reachesInputEnd ? _cutter.Data.Length : cut, default)
            : _follower.Take(cut);
        var batch = new RecordBatch(bytes, place, _pieces.Take(), start)
        {
            ScannedDepth = _scannedDepth,
            Records = _follower.TakeMarks(),
            StartsInKept = _startsInKept,
            TakesScanner = _takesScanner,
            GivesScanner = endsInRecord || _follower.Top.HidesElements || _job.IsSequential,
            HasHiddenElements = _follower.Top.HidesElements,
            TailStart = reachesInputEnd || _ending.IsAtRootEnd ? cut : null,
            Failure = _ending.Failure,
            IsLast = isLast,
        };
        if (isLast)
        {
            IsDone = true;
            _cutter.Release();
            return batch;
        }

        _start = endsInRecord ? null : _follower.Top.PointAt(0, _cutter.Place);
        _scannedDepth = _follower.Skimmer.ScannedDepth;
        _startsInKept = _follower.KeepingDepth > 0;
        _takesScanner = batch.GivesScanner;
        return batch;
    }

    /// <summary>
    /// A job that could not start at its stored point still looks at the bytes there, if it has them.
    /// </summary>
    private void CheckPassedBookmark(int cut)
    {
        if (_job is not { From: null, Stored: { } stored })
        {
            return;
        }

        long at = stored.Point.Offset - _cutter.Offset;
        try
        {
            if (at >= 0 && at < cut && at + stored.Here.Length <= _cutter.Held.Length)
            {
                stored.RequireHere(_cutter.Held[(int)at..]);
            }
        }
        catch (Fault fault)
        {
            throw fault.At(_job.Scan.Context.SourceName);
        }
    }

    private JobIdentity WithKeeping(JobIdentity identity) =>
        identity with
        {
            Keep = [.. _job.Keep?.Selector.BranchTexts ?? []],
            MaxKeptSize = _job.Options.MaxKeptSize,
        };

    private Bookmark? BookmarkOfStart()
    {
        _identity ??= WithKeeping(
            new(
                _job.Selector.Text,
                _job.Options.Many,
                _job.SkipsBad,
                _job.Input.SourceLength,
                _job.Input.Validator,
                new(_cutter.Held),
                _job.Listed
            )
        );
        return _start is null
            ? null
            : new(_identity, _start, new(_cutter.Held), 0, _job.End) { SourceName = _job.Scan.Context.SourceName };
    }
}
