namespace XmlEvents.Input.Archives.Members;

/// <summary>
/// Which members of an archive are wanted: those that a glob matches, or without one the XML files. In a glob,
/// <c>!/</c> leads into a nested archive. Brackets stand for themselves, as in <c>[Content_Types].xml</c>.
/// </summary>
internal sealed class MemberPattern
{
    private readonly PathGlob? _paths;
    private readonly bool _takesAnyFolder = true;
    private readonly bool _isExact;
    private readonly MemberPattern? _inner;

    private MemberPattern(string? glob)
    {
        Glob = glob;
        if (glob?.Replace('\\', '/').Split("!/", 2) is [var own, .. var rest])
        {
            _isExact = !own.AsSpan().ContainsAny('*', '?');
            string[] steps =
                _isExact || own.Contains('/', StringComparison.Ordinal)
                    ? ArchiveMember.PathOf(own.EndsWith('/') ? own + "**/*" : own).Split('/')
                    : [PathGlob.AnyFolders, own];
            _paths = PathGlob.Of(steps, GlobOptions.QuestionMark);
            _takesAnyFolder = steps[0] == PathGlob.AnyFolders;
            _isExact &= !own.EndsWith('/');
            _inner = rest is [var inner] ? new(inner) : null;
        }
    }

    /// <summary>Null for the XML files.</summary>
    public string? Glob { get; }

    public static MemberPattern XmlFiles { get; } = new(null);

    public static MemberPattern Of(string? glob) => glob is null ? XmlFiles : new(glob);

    /// <summary>Whether a member is wanted, if it proves to be no archive.</summary>
    public bool Selects(string path) =>
        _inner is null && (_paths is null ? FileNames.IsXml(path) && !FileNames.IsMacAttributes(path) : Matches(path));

    /// <summary>What is wanted inside a member, if it proves to be an archive. Null if it is not looked into.</summary>
    public MemberPattern? Within(string path)
    {
        if (_inner is not null)
        {
            return Matches(path) ? _inner : null;
        }

        if (_paths is not null && Matches(path))
        {
            return FileNames.IsXml(path) ? null : XmlFiles;
        }

        return _takesAnyFolder && FileNames.IsArchive(path) && !FileNames.IsMacAttributes(path) ? this : null;
    }

    private bool Matches(string path) => _paths!.Matches(path) && (_isExact || !FileNames.IsMacAttributes(path));
}
