using XmlEvents.Common.Pool;

namespace XmlEvents.Input.Archives.Members;

/// <summary>
/// The files of an archive, as a member that refers to them sees them. They are listed when the first is asked for. Any
/// thread may use it, also after the walk has ended.
/// </summary>
/// <param name="name">What messages call the archive.</param>
/// <param name="location">Where the outermost archive around the files is, if that is known.</param>
/// <param name="gather">Gives the members whose paths are wanted, in blocking mode.</param>
internal sealed class ArchiveFiles(
    string name,
    Uri? location,
    Func<Func<string, bool>, ReadMode, ValueTask<KeptMembers>> gather
)
{
    private static long _latestId;

    private readonly Gate _turn = new(1);
    private KeptMembers? _declarations;
    private KeptMembers? _others;

    /// <summary>Files that have been listed already.</summary>
    public ArchiveFiles(string name, Uri? location, KeptMembers declarations, KeptMembers others)
        : this(name, location, (_, _) => new(others)) => _declarations = declarations;

    /// <summary>Tells it from all others in a cache, since two archives may have one name.</summary>
    public long Id { get; } = Interlocked.Increment(ref _latestId);

    public string Name => name;

    public Uri? Location => location;

    /// <summary>The members among which a path would be.</summary>
    public KeptMembers Around(string path, CancellationToken cancellation)
    {
        var mode = new ReadMode(IsAsync: false, cancellation);
        _turn.Wait(cancellation);
        try
        {
            return DeclarationFile.IsNamed(path)
                ? _declarations ??= ReadMode.Result(gather(DeclarationFile.IsNamed, mode))
                : _others ??= ReadMode.Result(gather(other => !DeclarationFile.IsNamed(other), mode));
        }
        finally
        {
            _turn.Release();
        }
    }
}
