namespace XmlEvents.Records.Running;

/// <summary>Adds up the bytes of many documents, which may be read at once. Their total is not known.</summary>
internal sealed class SummedProgress(IProgress<ScanProgress> listener)
{
    private readonly Lock _lock = new();
    private long _bytesRead;

    /// <summary>Where one more document reports.</summary>
    public IProgress<ScanProgress> NewShare() => new Share(this);

    private void Add(long bytes)
    {
        lock (_lock)
        {
            _bytesRead += bytes;
            listener.Report(new(_bytesRead, null));
        }
    }

    private sealed class Share(SummedProgress sum) : IProgress<ScanProgress>
    {
        private long _counted;

        public void Report(ScanProgress value)
        {
            sum.Add(value.BytesRead - _counted);
            _counted = value.BytesRead;
        }
    }
}
