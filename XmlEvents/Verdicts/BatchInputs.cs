namespace XmlEvents.Verdicts;

/// <summary>
/// The caller's enumeration of a batch, which one worker at a time advances. It is closed once, by whoever is last.
/// </summary>
internal sealed class BatchInputs(IEnumerable<ValidationInput> inputs, CancellationToken stop)
{
    private readonly Lock _lock = new();
    private IEnumerator<ValidationInput>? _inputs = inputs.GetEnumerator();
    private volatile ILoan? _lent;

    /// <summary>The next input, with its loan if the input after it waits for that; null after the last.</summary>
    public (ValidationInput Input, ILoan? Loan)? Next()
    {
        bool hasNext = false;
        try
        {
            _lent?.WaitUntilFree(stop);
            lock (_lock)
            {
                hasNext = _inputs?.MoveNext() == true;
                return hasNext ? Lend(_inputs!.Current) : null;
            }
        }
        finally
        {
            if (!hasNext || stop.IsCancellationRequested)
            {
                Close();
            }
        }
    }

    /// <summary>Closes it, unless a worker is waiting for the next input: that one does so when it comes.</summary>
    public void Close()
    {
        ILoan? lent = _lent;
        lent?.GiveBack();
        lent?.WaitUntilFree(default);
        if (!_lock.TryEnter())
        {
            return;
        }

        try
        {
            IEnumerator<ValidationInput>? open = _inputs;
            _inputs = null;
            open?.Dispose();
        }
        finally
        {
            _lock.Exit();
        }
    }

    private (ValidationInput, ILoan?) Lend(ValidationInput input)
    {
        LentStream? lent = input.Source.Stream is { } stream && !LentStream.IsIndependent(stream) ? new(stream) : null;
        _lent = input.Source.IsLent ? new LentEntry() : lent;
        return (lent is null ? input : input with { Source = XmlSource.FromStream(lent, input.Source.Name) }, _lent);
    }
}
