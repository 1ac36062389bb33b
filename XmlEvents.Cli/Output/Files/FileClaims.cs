using System.Collections.Concurrent;

namespace XmlEvents.Cli;

/// <summary>
/// The files that a job reads and writes. It refuses one that is written and has a second use, under whatever name:
/// files are compared by identity, and by real path since they may not exist yet. Any thread may call it.
/// </summary>
internal sealed class FileClaims
{
    public static readonly StringComparer PathComparer =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? StringComparer.OrdinalIgnoreCase
            : StringComparer.Ordinal;

    private readonly Lock _lock = new();
    private readonly Dictionary<FileId, List<Claim>> _byId = [];
    private readonly Dictionary<string, List<Claim>> _byPath = new(PathComparer);
    private readonly ConcurrentQueue<(string Role, Func<IEnumerable<string>> Paths)> _unlisted = [];
    private readonly bool _onlyPrints;

    public FileClaims()
        : this(onlyPrints: false) => Add(new("standard error", Use.Messages), StandardStream.Error.Facts, null);

    private FileClaims(bool onlyPrints)
    {
        _onlyPrints = onlyPrints;
        Written.Add("standard output", StandardStream.Output.Facts, null, FileOrigin.Log);
        Written.Add("standard error", StandardStream.Error.Facts, null, FileOrigin.Log);
    }

    private enum Use
    {
        Read,
        Append,
        Messages,
        Own,
    }

    /// <summary>The outputs, for sources that are too many to claim.</summary>
    public WrittenFiles Written { get; } = new();

    /// <summary>
    /// For a job with no output but the standard one. Its inputs, however many, are checked and not kept.
    /// </summary>
    public static FileClaims ForPrinting()
    {
        var claims = new FileClaims(onlyPrints: true);
        claims.AppendsToStandardOutput();
        return claims;
    }

    public void Reads(string role, string path)
    {
        // What is wrong with an input is for its reader to say.
        if (path.Length > 0 && !path.Contains('\0', StringComparison.Ordinal))
        {
            FileFacts facts = FileFacts.Of(path);
            bool needsPath = !_onlyPrints && facts.Id is null;
            Add(new($"{role} '{path}'", Use.Read), facts, needsPath ? RealPathIfAny(path) : null);
        }
    }

    /// <summary>
    /// Claims inputs that take time to list. They are listed only if the job goes on to own a file that exists.
    /// </summary>
    public void MayRead(string role, Func<IEnumerable<string>> paths) => _unlisted.Enqueue((role, paths));

    public void ReadsStandardInput() => Add(new("standard input", Use.Read), StandardStream.Input.Facts, null);

    public void AppendsToStandardOutput() =>
        AddOutput(new("standard output", Use.Append), StandardStream.Output.Facts, null, FileOrigin.Unknown);

    /// <summary>Claims an open descriptor's file, which the user may have given to other outputs too.</summary>
    public void Appends(string role, string path) =>
        AddOutput(new($"{role} '{path}'", Use.Append), FileFacts.Of(path), null, FileOrigin.Unknown);

    /// <summary>Claims a file that is written, replaced or deleted.</summary>
    public void Owns(string role, string path, FileOrigin origin = FileOrigin.Unknown)
    {
        FileFacts facts = FileFacts.Of(path);
        ListInputsFor(facts);
        AddOutput(new($"{role} '{path}'", Use.Own), facts, path, origin);
    }

    /// <summary>
    /// Refuses to replace a file that has been claimed, and keeps no claim. It is for outputs that are too many to
    /// keep.
    /// </summary>
    public void CheckReplaceable(string role, string path)
    {
        FileFacts facts = FileFacts.Of(path);
        if (facts.Kind != FileKind.Regular)
        {
            return;
        }

        ListInputsFor(facts);
        var claim = new Claim($"{role} '{path}'", Use.Own);
        lock (_lock)
        {
            List<Claim>? earlier = facts.Id is { } id
                ? _byId.GetValueOrDefault(id)
                : _byPath.GetValueOrDefault(RealPathIfAny(path) ?? path);
            if (earlier is [var clash, ..])
            {
                throw SameFile(clash.Name, claim.Name);
            }
        }
    }

    public static UsageException SameFile(string one, string other) =>
        new($"These must be different files: {one} and {other}.");

    public static string? RealPathIfAny(string path)
    {
        try
        {
            return FileUri.PlainPath(RealPath.Of(path));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static bool Clash(Use one, Use other) =>
        (one, other) is (Use.Own, _) or (_, Use.Own) or (Use.Read, Use.Append) or (Use.Append, Use.Read);

    private void ListInputsFor(FileFacts output)
    {
        while (output.Id is not null && _unlisted.TryDequeue(out (string Role, Func<IEnumerable<string>> Paths) inputs))
        {
            foreach (string input in inputs.Paths())
            {
                Reads(inputs.Role, input);
            }
        }
    }

    private void AddOutput(Claim claim, FileFacts facts, string? path, FileOrigin origin)
    {
        Add(claim, facts, path is null ? null : RealPathIfAny(path));
        Written.Add(claim.Name, facts, path, origin);
    }

    private void Add(Claim claim, FileFacts facts, string? realPath)
    {
        if (facts.Kind is FileKind.Device or FileKind.Folder)
        {
            return;
        }

        lock (_lock)
        {
            if (facts.Id is { } id)
            {
                CheckAndKeep(_byId, id, claim);
            }

            if (realPath is not null)
            {
                CheckAndKeep(_byPath, realPath, claim);
            }
        }
    }

    private void CheckAndKeep<TKey>(Dictionary<TKey, List<Claim>> claims, TKey file, Claim claim)
        where TKey : notnull
    {
        List<Claim> earlier = claims.GetValueOrDefault(file) ?? [];
        if (earlier.Find(other => Clash(other.Use, claim.Use)) is { } clash)
        {
            throw SameFile(clash.Name, claim.Name);
        }

        bool matters = !(_onlyPrints && claim.Use == Use.Read) && !earlier.Exists(other => other.Use == claim.Use);
        if (matters)
        {
            claims[file] = [.. earlier, claim];
        }
    }

    private sealed record Claim(string Name, Use Use);
}
