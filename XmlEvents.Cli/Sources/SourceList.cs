namespace XmlEvents.Cli;

/// <summary>
/// The sources of a job that reads many: the arguments in their order, with the files of each folder and glob in the
/// order of their names, and then the lines of a list. An archive is one source here.
/// </summary>
internal sealed class SourceList
{
    private readonly ILookup<bool, string> _byIsSearch;
    private readonly string[] _arguments;
    private readonly string? _list;
    private readonly Func<string, XmlSource> _open;
    private readonly FileClaims _claims;

    public SourceList(string[] arguments, string? list, Func<string, XmlSource> open, FileClaims claims)
    {
        if (arguments.Append(list).Count(argument => argument == "-") > 1)
        {
            throw new UsageException("Standard input can be read only once.");
        }

        if (list is not (null or "-") && !File.Exists(list))
        {
            throw new UsageException(
                SourceName.EncodingFault(list) is { } fault
                    ? $"The list '{list}' cannot be read: {fault}"
                    : $"The list '{list}' does not exist."
            );
        }

        _byIsSearch = arguments.ToLookup(SourceSearch.IsSearch);
        _arguments = arguments;
        _list = list;
        _open = open;
        _claims = claims;
    }

    /// <summary>Whether the command line names just one file, address or pipe. It may be an archive.</summary>
    public bool IsSingle => _arguments.Length == 1 && _list is null && !Searches.Any();

    /// <summary>Whether any source that an argument names may keep its reader waiting.</summary>
    public bool IsLive => Named.Any(SourceName.IsLive);

    /// <summary>Whether <see cref="Found"/> can be enumerated more than once.</summary>
    public bool CanListTwice => _list is null || !SourceName.IsLive(_list);

    /// <summary>The sources' names, found anew each time and as they are needed.</summary>
    public IEnumerable<FoundSource> Found => _arguments.SelectMany(Find).Concat(Listed());

    /// <summary>The sources. Nothing is opened, so this also serves to list their names.</summary>
    public IEnumerable<XmlSource> Sources => Found.Select(found => IsSingle ? _open(found.Name) : Open(found));

    private IEnumerable<string> Named => _byIsSearch[false];

    private IEnumerable<string> Searches => _byIsSearch[true];

    /// <summary>What cannot be had becomes a source that fails when it is read.</summary>
    public XmlSource Open(FoundSource found) => found.Open(_open);

    /// <summary>
    /// Adds the named sources and the list to the claims, so that no output replaces one. For the files of folders,
    /// globs and the list, call <see cref="RefuseOverwriting"/> once all outputs are claimed.
    /// </summary>
    public void Claim()
    {
        foreach (string name in Named.Append(_list ?? ""))
        {
            SourceName.Claim(name, _claims);
        }

        _claims.Written.MayBeFound = Searches.Any();
    }

    /// <summary>Fails if an output is a file of a folder, a glob or the list, and the job did not make it.</summary>
    public void RefuseOverwriting() =>
        _claims.Written.RefuseAmong(
            Searches
                .SelectMany(search => SourceSearch.Expand(search, _ => false))
                .Concat(CanListTwice ? Listed() : [])
                .Select(found => SourceName.PathOf(found.Name) ?? "")
        );

    /// <summary>
    /// Fails now for a named file that is missing, a bad address, or a folder or a glob without files.
    /// </summary>
    public void RefuseMissing()
    {
        foreach (string name in Named)
        {
            XmlSource source = _open(name);
            if (SourceName.PathOf(name) is { } path && FileFacts.Of(path).Kind == FileKind.Missing)
            {
                // Reading it tells why.
                XmlScanner.SourceDom(source);
            }
        }

        foreach (FoundSource first in Searches.Select(search => Find(search).First()))
        {
            if (first.Failure is not null && Array.IndexOf(_arguments, first.Name) >= 0)
            {
                XmlScanner.SourceDom(Open(first));
            }
        }
    }

    private IEnumerable<FoundSource> Find(string argument) => SourceSearch.Expand(argument, _claims.Written.Has);

    /// <summary>A list that <c>find</c> makes may name the report. A piped one is checked as it is read.</summary>
    private bool IsMadeByThisJob(string listed)
    {
        string path = SourceName.PathOf(listed) ?? "";
        _claims.Written.RefuseAmong([path]);
        return _claims.Written.Has(path);
    }

    private IEnumerable<FoundSource> Listed()
    {
        if (_list is null)
        {
            yield break;
        }

        using var lines = new StreamReader(_list == "-" ? StandardStream.OpenInput() : File.OpenRead(_list));
        bool isEmpty = true;
        while (lines.ReadLine() is { } line)
        {
            string[] fields = line.Split('\t', 2);
            if (!string.IsNullOrWhiteSpace(line) && !IsMadeByThisJob(fields[0]))
            {
                isEmpty = false;
                string? schema = fields is [_, [_, ..] named] ? named : null;
                _claims.Reads("the schema", schema ?? "");
                yield return new(fields[0], schema);
            }
        }

        if (isEmpty && _arguments.Length == 0)
        {
            yield return new(_list, Failure: "the list names no file, so nothing was checked.");
        }
    }
}
