namespace XmlEvents;

/// <summary>
/// Cuts the input into batches, outside every record where it can. Each batch starts where the one before ended, and
/// its window with it. One thread at a time may call it.
/// </summary>
internal sealed class RecordCutter
{
    private readonly RecordJob _job;
    private readonly InputWindow _window;
    private readonly PieceList _pieces = new();
    private readonly JobEnding _ending;
    private readonly TokenFollower _follower;
    private JobIdentity? _identity;

    // What the next batch starts with: its point unless it lies in a record, and what its scanner must be inside.
    private DocumentPoint? _start;
    private int _scannedDepth;
    private bool _startsInKept;
    private bool _takesScanner;
    private bool _isDone;

    private RecordCutter(RecordJob job, ReadAhead reads, InputWindow window, bool counts)
    {
        Reads = reads;
        _job = job;
        _window = window;
        _ending = new(window, _pieces);
        _follower = new(job, window, _pieces, _ending, counts);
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

    /// <summary>Its input. Unlike the rest, any thread may use that.</summary>
    public ReadAhead Reads { get; }

    /// <summary>The paths that came before the first record.</summary>
    public SeenPaths Paths => _follower.Paths;

    /// <inheritdoc cref="InputWindow.IsNearEnd"/>
    public bool IsNearEnd => _window.IsNearEnd;

    private OpenRecord Record => _follower.Record;

    /// <summary>Where the part that is read ends, in the window.</summary>
    private long? PartEnd => _job.End - _window.Offset;

    /// <param name="job">What to cut.</param>
    /// <param name="batchSize">About how large a batch is.</param>
    /// <param name="counts">
    /// Whether <see cref="Records"/> must be exact, which costs a parse of some start tags.
    /// </param>
    public static async ValueTask<RecordCutter> OpenAsync(RecordJob job, int batchSize, bool counts = false)
    {
        var bytes = new ByteWindow();
        try
        {
            if (job.Stored is not null)
            {
                await job.Stored.SeekAsync(job, bytes).ConfigureAwait(false);
            }
        }
        catch (Fault fault)
        {
            throw fault.At(job.Scan.Context.SourceName);
        }

        int mostAhead = job.IsStored && !job.IsSequential ? job.Options.Threads : 0;
        var reads = new ReadAhead(job.Input, batchSize, mostAhead, job.Mode)
        {
            BytesWanted = job.End - job.Start.Offset - bytes.Length ?? long.MaxValue,
        };
        return new(job, reads, new(job.Input, reads, bytes, job.Start, batchSize), counts);
    }

    /// <summary>
    /// The next batch, as soon as there are bytes for one, or null after the last. A failure travels in the last batch.
    /// </summary>
    public async ValueTask<Batch?> NextAsync()
    {
        while (!_isDone)
        {
            bool hasWholePart = _window.Data.Length >= PartEnd && !Record.IsOpen && !_window.InToken;
            if (_window.NeedsBytes && !hasWholePart)
            {
                await FillAsync().ConfigureAwait(false);
            }

            bool mayBlock = _job.Mode.IsAsync && MayFetch();
            if ((mayBlock ? await _job.Mode.RunBlockingAsync(Cut).ConfigureAwait(false) : Cut()) is { } batch)
            {
                return batch;
            }
        }

        return null;
    }

    private async ValueTask FillAsync()
    {
        try
        {
            await _window.FillAsync().ConfigureAwait(false);
        }
        catch (Exception e)
        {
            _ending.FailAfterAllBytes(e);
        }
    }

    private bool MayFetch() => _job.Scan.Validation.Schemas is not null || _follower.Top.MayLoadDtd;

    private Batch? Cut()
    {
        FollowNewBytes();
        int safe = Record.IsOverflowing ? _pieces.Done : Math.Max(_window.SafeEnd, _pieces.Done);
        CheckBounds(safe);

        bool isLast = _ending.IsStopped || _ending.Failure is not null || _window.IsAtEnd;
        bool handsOnRecord =
            Record.IsOpen
            && !_job.SkipsBad
            && (isLast || Record.Start < 0 || _window.Data.Length - Record.Start > _job.Options.LargeRecord);
        int cut = _ending.StopAt ?? (Record.IsOpen && !handsOnRecord ? (int)Record.Start : safe);
        bool isEmpty = cut == 0 || _follower.Top.IsAtVeryStart(cut);
        return isEmpty && !isLast ? null : TakeBatch(cut, handsOnRecord, isLast);
    }

    private void FollowNewBytes()
    {
        _window.Advance();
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
        int length = _window.Data.Length;
        long settled = _window.InToken ? safe : length;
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

    private Batch TakeBatch(int cut, bool handsOnRecord, bool isLast)
    {
        bool reachesInputEnd = !_ending.IsStopped && _window.IsAtEnd;
        if (!handsOnRecord)
        {
            _follower.Skimmer.EndBatch(cut, mayFail: reachesInputEnd || _ending.Failure is not null);
        }

        CheckPassedBookmark(cut);
        _pieces.KeepUpTo(cut);
        var bytes = new ByteWindow();
        bytes.Append(reachesInputEnd ? _window.Data : _window.Data[..cut]);
        bool endsInRecord = handsOnRecord || Record.IsOverflowing;
        var batch = new Batch(bytes, _window.Place, _pieces.Take(), BookmarkOfStart())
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
            Finish();
            return batch;
        }

        _follower.Drop(cut);
        _start = endsInRecord ? null : _follower.Top.PointAt(0, _window.Place);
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

        long at = stored.Point.Offset - _window.Offset;
        try
        {
            if (at >= 0 && at < cut && at + stored.Here.Length <= _window.Held.Length)
            {
                stored.RequireHere(_window.Held[(int)at..]);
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
                new(_window.Held),
                _job.Listed
            )
        );
        return _start is null
            ? null
            : new(_identity, _start, new(_window.Held), 0, _job.End) { SourceName = _job.Scan.Context.SourceName };
    }

    private void Finish()
    {
        _isDone = true;

        // A read that was cancelled may still write to the window.
        if (_ending.Failure is not OperationCanceledException)
        {
            _window.Release();
        }
    }
}
