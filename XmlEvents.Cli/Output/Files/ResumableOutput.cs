namespace XmlEvents.Cli;

/// <summary>An output that is written in place, after the bytes that a checkpoint vouches for.</summary>
internal sealed class ResumableOutput : OutputFile
{
    private readonly ReservedName _name;
    private readonly FileMark _kept;
    private readonly StartNote? _note;
    private DiskFile? _file;
    private bool _isEmpty;

    // Whether this run made the file, and may yet fail to start.
    private bool _isProvisional;

    public ResumableOutput(string role, string path, FileMark kept, FileClaims claims)
        : base(path, isLive: false)
    {
        if (DirectOutput.Suits(path))
        {
            throw new UsageException($"{path} is not a file, so a checkpoint cannot go back in it.");
        }

        _kept = kept;
        _isEmpty = kept.Length == 0;
        _name = new(role, path, draftSuffix: null, claims);
        try
        {
            _file = File.Exists(_name.Target) ? DiskFile.Open(_name.Target) : null;
            if (!(_file?.Holds(kept) ?? kept.Length == 0))
            {
                throw new UsageException(
                    $"{path} is not a file that holds the {kept.Length} bytes which the checkpoint counts on. "
                        + "Delete the checkpoint to start again."
                );
            }

            if (claims.Written.MayBeFound)
            {
                _note = new(role, _name, claims);

                // A failed run without a checkpoint may have left a draft.
                string draft = _name.Target + ReplacingOutput.DraftSuffix;
                claims.Written.Add(draft, default, draft, FileOrigin.SideFile);
                if (kept is { Length: > 0, TailHash: not null } || (_file is not null && _note.Describes(_file)))
                {
                    claims.Written.Recognize(path);
                }
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override long Length => _kept.Length + Data.Length;

    /// <summary>How far it has been written. Ask after <see cref="OutputSet.Secure"/>.</summary>
    public FileMark Mark => _file!.MarkAt(Length);

    public override void Create()
    {
        if (_file is null)
        {
            _file = DiskFile.Open(_name.Target);
            _isProvisional = true;
        }

        _name.Secure();
    }

    public override void Cut()
    {
        _file!.Cut(_kept.Length);
        _isProvisional = false;
    }

    public override void Secure() => _file!.Secure();

    public override void Commit() => _note?.Delete();

    public override void Dispose()
    {
        using (_name)
        {
            _file?.Dispose();
            if (_isProvisional)
            {
                File.Delete(_name.Target);
            }
        }
    }

    protected override void Write(ReadOnlySpan<byte> bytes)
    {
        if (_isEmpty && !bytes.IsEmpty && _note is not null)
        {
            _note.Write(bytes);
            _name.Secure();
            _isEmpty = false;
        }

        _file!.Write(bytes);
    }
}
