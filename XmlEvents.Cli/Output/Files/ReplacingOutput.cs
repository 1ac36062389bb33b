namespace XmlEvents.Cli;

/// <summary>An output that is written beside its file, and takes the file's name when it is complete.</summary>
internal sealed class ReplacingOutput(string role, string path, FileClaims claims, bool isLive)
    : OutputFile(path, isLive)
{
    public const string DraftSuffix = ".partial";

    private readonly ReservedName _name = new(role, path, DraftSuffix, claims);

    // Null until the job has started.
    private DiskFile? _draft;

    public override void Create() => _draft = _name.CreateDraft();

    public override void Secure() => _draft!.Secure();

    public override void Commit()
    {
        _draft!.Dispose();
        _name.AdoptDraft();
    }

    public override void Dispose()
    {
        using (_name)
        {
            _draft?.Dispose();
            if (_draft is not null && new FileInfo(_name.Draft!) is { Exists: true } unfinished)
            {
                Leave(unfinished);
            }
        }
    }

    protected override void Write(ReadOnlySpan<byte> bytes) => _draft!.Write(bytes);

    private void Leave(FileInfo draft)
    {
        if (draft.Length == 0)
        {
            draft.Delete();
            return;
        }

        Terminal.TryWriteError(
            $"xmlevents: The run did not complete, so {Terminal.Printable(_name.Target)} was left alone. "
                + $"What it wrote is in {Terminal.Printable(draft.FullName)}."
        );
    }
}
