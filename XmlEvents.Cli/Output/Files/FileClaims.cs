using System.Collections.Concurrent;

namespace XmlEvents.Cli;

/// <summary>
/// The files that a job reads and writes. It refuses one that is written and has a second use, under whatever name:
/// files are compared by identity, and by real path since they may not exist yet. Any thread may call it.
/// </summary>
internal sealed class FileClaims
{
    private static readonly StringComparer PathComparer =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? StringComparer.OrdinalIgnoreCase
            : StringComparer.Ordinal;

    private readonly Lock _lock = new();
    private readonly Dictionary<FileId, List<Claim>> _byId = [];
    private readonly Dictionary<string, List<Claim>> _byPath = new(PathComparer);
    private readonly ConcurrentQueue<(string Role, Func<IEnumerable<string>> Paths)> _unlisted = [];
    private readonly List<(string Role, IEnumerable<string> Paths)> _lists = [];
    private readonly List<(Claim Claim, FileFacts Facts, string? RealPath)> _outputs = [];
    private readonly bool _onlyPrints;

    public FileClaims() => Add(new("standard error", Use.Messages), StandardStream.Error.Facts, null);

    private FileClaims(bool onlyPrints) => _onlyPrints = onlyPrints;

    private enum Use
    {
        Read,
        Append,
        Messages,
        Own,
    }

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

    /// <summary>
    /// Claims inputs that are too many to keep. They are listed once for each output that holds something already.
    /// </summary>
    public void ReadsAll(string role, IEnumerable<string> paths)
    {
        lock (_lock)
        {
            _lists.Add((role, paths));
            _outputs.ForEach(output => CheckList(role, paths, output.Claim, output.Facts));
        }
    }

    /// <summary>Whether a file that a search found is one that the job writes.</summary>
    public bool IsOutput(string path)
    {
        lock (_lock)
        {
            // An output that did not exist when it was claimed is known by its path alone.
            return _outputs.Exists(output =>
                output.RealPath is { } real
                    ? PathComparer.Equals(Path.GetFileName(real), Path.GetFileName(path))
                        && PathComparer.Equals(real, RealPathIfAny(path))
                    : output.Facts is { Kind: FileKind.Regular, Id: { } id } && FileFacts.Of(path).Id == id
            );
        }
    }

    public void ReadsStandardInput() => Add(new("standard input", Use.Read), StandardStream.Input.Facts, null);

    public void AppendsToStandardOutput() => Add(new("standard output", Use.Append), StandardStream.Output.Facts, null);

    /// <summary>Claims an open descriptor's file, which the user may have given to other outputs too.</summary>
    public void Appends(string role, string path) => Add(new($"{role} '{path}'", Use.Append), FileFacts.Of(path), null);

    /// <summary>Claims a file that is written, replaced or deleted.</summary>
    public void Owns(string role, string path)
    {
        FileFacts facts = FileFacts.Of(path);
        ListInputsFor(facts);
        Add(new($"{role} '{path}'", Use.Own), facts, RealPathIfAny(path));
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

            _lists.ForEach(list => CheckList(list.Role, list.Paths, claim, facts));
        }
    }

    private static string? RealPathIfAny(string path)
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

    private static UsageException SameFile(string one, string other) =>
        new($"These must be different files: {one} and {other}.");

    private static void CheckList(string role, IEnumerable<string> paths, Claim output, FileFacts facts)
    {
        if (
            facts is { Kind: FileKind.Regular, Length: > 0, Id: { } id }
            && paths.FirstOrDefault(path => FileFacts.Of(path).Id == id) is { } input
        )
        {
            throw SameFile($"{role} '{input}'", output.Name);
        }
    }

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

            if (claim.Use is Use.Own or Use.Append)
            {
                _lists.ForEach(list => CheckList(list.Role, list.Paths, claim, facts));
                _outputs.Add((claim, facts, realPath));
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
