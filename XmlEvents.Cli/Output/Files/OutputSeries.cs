namespace XmlEvents.Cli;

/// <summary>
/// Any number of files that are written one after another, and get their names together at the end. Only one is open
/// at a time, and nothing is remembered of the others. Until <see cref="Complete"/> has returned, an ending puts every
/// old file back.
/// </summary>
internal sealed class OutputSeries : IDisposable
{
    private const int Waiters = 32;

    private readonly NamePattern _names;
    private readonly FileClaims _claims;
    private readonly ReservedName _reserved;
    private readonly DraftFolder _drafts;
    private readonly StepGuard _guard = new();
    private DiskFile? _draft;
    private bool _hasDrafts;

    // How many files have their names, while that may still be taken back.
    private long _named;

    /// <summary>Reserves the pattern, and changes nothing.</summary>
    public OutputSeries(NamePattern names, FileClaims claims)
    {
        _names = names;
        _claims = claims;
        _reserved = WriteFailure.Naming(names.Text, () => new ReservedName(names.Role, names.Text, null, claims));
        _drafts = new(Path.GetFullPath(names.Text));
        Data = new(names.Text, Write, isLive: false) { ReaderMayLeave = false };
        Ending.Register(Close);
    }

    /// <summary>Writes to the open file.</summary>
    public DataOutput Data { get; }

    /// <summary>How many files have been started.</summary>
    public long Count { get; private set; }

    /// <summary>A file's name, which is final when the last file has been started.</summary>
    public string Name(long number) => _names.Name(number, Count);

    public void StartFile()
    {
        // Complete checks this too, but that may be hours away.
        CheckName(_names.Name(Count + 1, Count + 1));
        _guard.Step(_names.Text, () =>
        {
            if (!_hasDrafts)
            {
                _drafts.Create(_claims);
                _hasDrafts = true;
            }

            _draft = DiskFile.Create(_drafts.Draft(++Count));
        });
    }

    public void EndFile()
    {
        Data.Send();
        _guard.Step(_names.Text, () =>
        {
            _draft!.HandOver();
            _draft.Dispose();
        });
    }

    /// <summary>
    /// No file takes its name until all are on the disk, and all names are known to be free for them.
    /// </summary>
    public void Complete()
    {
        for (long number = 1; number <= Count; number++)
        {
            CheckName(Name(number));
        }

        // A disk serves many waits with one flush.
        IEnumerable<Task> waits = Enumerable.Range(1, (int)Math.Min(Count, Waiters)).Select(StartSecuring);
        Task.WhenAll(waits).GetAwaiter().GetResult();

        while (_named < Count)
        {
            _guard.Step(Name(_named + 1), NameNext);
        }

        _guard.Step(_names.Text, () =>
        {
            _reserved.Secure();
            _named = 0;
        });
    }

    public void Dispose()
    {
        Close();
        Ending.Unregister(Close);
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        using (_guard.Enter())
        {
            _draft!.Write(bytes);
        }
    }

    private Task StartSecuring(int first) =>
        Task.Factory.StartNew(
            () => SecureFrom(first),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private void SecureFrom(int first)
    {
        for (long number = first; number <= Count; number += Waiters)
        {
            string name = Name(number);
            string draft = _drafts.Draft(number);
            WriteFailure.Naming(name, () => DiskFile.Secure(draft, like: name));
        }
    }

    private void CheckName(string name)
    {
        _claims.CheckReplaceable(_names.Role, name);
        WriteFailure.Naming(name, () =>
        {
            // Two links may lead to one file, which would lose what the first was given.
            if (new FileInfo(name).LinkTarget is not null)
            {
                throw new IOException("it is a link.");
            }

            DiskFile.CheckWritable(name);
        });
    }

    private void NameNext()
    {
        long number = _named + 1;
        string name = Name(number);
        if (File.Exists(name))
        {
            File.Replace(_drafts.Draft(number), name, _drafts.Replaced(number), ignoreMetadataErrors: true);
        }
        else
        {
            File.Move(_drafts.Draft(number), name, overwrite: true);
        }

        _named = number;
    }

    private void TakeNamesBack()
    {
        for (; _named > 0; _named--)
        {
            if (File.Exists(_drafts.Replaced(_named)))
            {
                File.Move(_drafts.Replaced(_named), Name(_named), overwrite: true);
            }
            else
            {
                File.Delete(Name(_named));
            }
        }
    }

    private void Close() => _guard.Close(CloseFiles);

    private void CloseFiles()
    {
        using (_reserved)
        {
            _draft?.Dispose();
            CleanUp();
        }
    }

    private void CleanUp()
    {
        try
        {
            TakeNamesBack();
            if (_hasDrafts)
            {
                _drafts.Delete();
            }
        }
        catch (Exception e) when (WriteFailure.Is(e))
        {
            string loss = _named == 0 ? "" : $" The files up to {Name(_named)} are new, and it has the old ones.";
            string folder = Path.GetDirectoryName(_drafts.Draft(1))!;
            Terminal.TryWriteError(Terminal.Printable($"xmlevents: {folder} stays: {WriteFailure.Reason(e)}{loss}"));
        }
    }
}
