namespace XmlEvents.Cli;

/// <summary>
/// The files that a job writes and completes together. Adding one checks it and reserves its name, and changes nothing.
/// The job calls <see cref="Start"/> when it knows that it can run, writes, and calls <see cref="Complete"/>. The
/// first that is added is the main output. A job that makes one file after another uses an <see cref="OutputSeries"/>.
/// </summary>
internal sealed class OutputSet : IDisposable
{
    private readonly FileClaims _claims;
    private readonly List<OutputFile> _files = [];
    private readonly StepGuard _guard = new();
    private StateFile? _state;

    /// <param name="claims">The job's files, with the inputs that are known by now.</param>
    public OutputSet(FileClaims claims)
    {
        _claims = claims;
        Ending.Register(Close);
    }

    public bool IsStarted { get; private set; }

    /// <summary>Notes that an earlier run of the job wrote a file of the set, which is therefore no source.</summary>
    public void Recognize(string path) => _claims.Written.Recognize(path);

    public OutputFile AddStandard(bool isLive)
    {
        _claims.AppendsToStandardOutput();
        return Add(DataOutput.StandardName, () =>
            new DirectOutput(DataOutput.StandardName, StandardStream.Output, isLive)
        );
    }

    /// <summary>A file that is replaced on completion. A device or a pipe is written directly.</summary>
    /// <param name="role">What messages call it, such as its flag.</param>
    /// <param name="path">The file.</param>
    /// <param name="isLive">Whether the source may be slow.</param>
    public OutputFile AddReplacing(string role, string path, bool isLive) =>
        Add<OutputFile>(Checked(role, path), () =>
            DirectOutput.Suits(path)
                ? new DirectOutput(role, path, _claims, isLive)
                : new ReplacingOutput(role, path, _claims, isLive)
        );

    /// <summary>A file that is written in place, after the bytes that are kept.</summary>
    public ResumableOutput AddResumable(string role, string path, FileMark kept) =>
        Add(Checked(role, path), () => new ResumableOutput(role, path, kept, _claims));

    /// <summary>
    /// The file for <see cref="SaveState"/>, which completion deletes. Read an old one only after this.
    /// </summary>
    public void AddState(string role, string path) =>
        _guard.Step(Checked(role, path), () => _state = new(role, path, _claims));

    /// <summary>Makes the files, unless that has been done.</summary>
    public void Start()
    {
        if (!IsStarted)
        {
            _files.ForEach(file => _guard.Step(file.Name, file.Create));
            _files.ForEach(file => _guard.Step(file.Name, file.Cut));
            IsStarted = true;
        }
    }

    /// <summary>Has everything so far on the disk.</summary>
    public void Secure()
    {
        _files.ForEach(file => file.Data.Send());
        _files.ForEach(file => WriteFailure.Naming(file.Name, file.Secure));
    }

    /// <summary>Saves a state, which never reaches the disk before the bytes that it counts.</summary>
    /// <param name="describe">Gives the state, once those bytes are there.</param>
    public void SaveState(Func<byte[]> describe)
    {
        Secure();
        _guard.Step(_state!.Name, () => _state.Save(describe()));
    }

    /// <summary>No file takes its name until all are on the disk, and the main output is the last.</summary>
    public void Complete()
    {
        Start();
        Secure();
        foreach (OutputFile file in Enumerable.Reverse(_files))
        {
            _guard.Step(file.Name, file.Commit);
        }

        if (_state is not null)
        {
            _guard.Step(_state.Name, _state.Delete);
        }
    }

    /// <summary>After a failure, what the job wrote before it is still sent.</summary>
    public void Dispose()
    {
        try
        {
            DisposeDataFrom(0);
        }
        finally
        {
            Close();
            Ending.Unregister(Close);
        }
    }

    private static string Checked(string role, string path)
    {
        if (path.Length == 0)
        {
            throw new UsageException($"{role} needs the name of a file.");
        }

        return Directory.Exists(path) || Path.EndsInDirectorySeparator(path)
            ? throw WriteFailure.Of(path, new IOException("it is a folder."))
            : path;
    }

    private T Add<T>(string name, Func<T> open)
        where T : OutputFile
    {
        // Not under the lock, since opening a pipe waits for its reader.
        T file = WriteFailure.Naming(name, open);

        // Only the reader of the main output can say that it has seen enough.
        file.Data.ReaderMayLeave = _files.Count == 0;
        _guard.Step(name, () => _files.Add(file));
        return file;
    }

    private void DisposeDataFrom(int index)
    {
        if (index < _files.Count)
        {
            using (_files[index].Data)
            {
                DisposeDataFrom(index + 1);
            }
        }
    }

    private void Close() => _guard.Close(CloseFiles);

    private void CloseFiles()
    {
        foreach (OutputFile file in _files)
        {
            try
            {
                file.Dispose();
            }
            catch (Exception e) when (WriteFailure.Is(e))
            {
                // An empty file stays behind. The failure that led here is the one to tell.
            }
        }

        _state?.Dispose();
    }
}
