namespace XmlEvents.Input.Sources;

/// <summary>Counts a source's bytes, for progress and metrics.</summary>
internal sealed class MeteredSource(ByteSource source, IProgress<ScanProgress>? progress) : ByteSource
{
    private const int ReportEvery = 1 << 20;

    private long _read;
    private long _reported;

    // What has fallen due and is held back, or -1.
    private long _held = -1;

    /// <summary>Whether progress waits for <see cref="ReportHeld"/>, since other threads read the source.</summary>
    public bool HoldsProgress { get; set; }

    /// <summary>Whether reads give the end, and leave the source alone.</summary>
    public bool IsClosed { get; set; }

    public void ReportHeld()
    {
        if (progress is not null && Interlocked.Exchange(ref _held, -1) is >= 0 and var read)
        {
            progress.Report(new(read, source.Length));
        }
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        int count = IsClosed ? 0 : await source.ReadAsync(buffer).ConfigureAwait(false);
        Telemetry.Bytes.Add(count);
        _read += count;
        if (_read - _reported >= (count == 0 ? 1 : ReportEvery))
        {
            _reported = _read;
            Volatile.Write(ref _held, _read);
            if (!HoldsProgress)
            {
                ReportHeld();
            }
        }

        return count;
    }

    public override async ValueTask<bool> TrySkipAsync(long count)
    {
        bool skipped = await source.TrySkipAsync(count).ConfigureAwait(false);
        _read += skipped ? count : 0;
        return skipped;
    }

    public override void Dispose() => source.Dispose();
}
