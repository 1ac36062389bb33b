namespace XmlEvents.Cli;

/// <summary>Keeps an ending on another thread from closing some outputs in the middle of a step on them.</summary>
internal sealed class StepGuard
{
    private readonly Lock _lock = new();
    private bool _isClosed;

    /// <summary>Waits for its turn. The step lasts until the result is disposed.</summary>
    /// <exception cref="ObjectDisposedException">The outputs have been closed.</exception>
    public Lock.Scope Enter()
    {
        Lock.Scope scope = _lock.EnterScope();
        if (_isClosed)
        {
            scope.Dispose();
            throw new ObjectDisposedException("output");
        }

        return scope;
    }

    /// <summary>Takes a step, whose failure names an output.</summary>
    public void Step(string name, Action step)
    {
        using (Enter())
        {
            WriteFailure.Naming(name, step);
        }
    }

    /// <summary>Takes the last step, unless that has been done.</summary>
    public void Close(Action close)
    {
        lock (_lock)
        {
            if (!_isClosed)
            {
                _isClosed = true;
                close();
            }
        }
    }
}
