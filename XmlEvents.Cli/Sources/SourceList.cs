namespace XmlEvents.Cli;

/// <summary>
/// The sources of a job that reads many: the arguments in their order, and the files of each folder and glob in the
/// order of their names. An archive is one source here.
/// </summary>
internal sealed class SourceList
{
    private readonly string[] _arguments;
    private readonly Func<string, XmlSource> _open;
    private readonly FileClaims _claims;

    public SourceList(string[] arguments, Func<string, XmlSource> open, FileClaims claims)
    {
        _arguments = arguments;
        _open = open;
        _claims = claims;
        if (arguments.Count(argument => argument == "-") > 1)
        {
            throw new UsageException("Standard input can be read only once.");
        }

        IsSingle = arguments is [var only] && !SourceSearch.IsSearch(only);
    }

    /// <summary>Whether the command line names just one file, address or pipe. It may be an archive.</summary>
    public bool IsSingle { get; }

    /// <summary>Whether any source may keep its reader waiting.</summary>
    public bool IsLive => Named.Any(SourceName.IsLive);

    /// <summary>
    /// The sources, found anew each time. Nothing is opened, so this also serves to list their names.
    /// </summary>
    public IEnumerable<XmlSource> Sources =>
        _arguments.SelectMany(argument =>
            SourceSearch.IsSearch(argument) ? Find(argument).Select(found => found.Open(_open)) : [_open(argument)]
        );

    private IEnumerable<string> Named => _arguments.Where(argument => !SourceSearch.IsSearch(argument));

    private IEnumerable<string> Searches => _arguments.Where(SourceSearch.IsSearch);

    /// <summary>The entries of a source. If its archive fails, the last is one that fails with that error.</summary>
    public static IEnumerable<XmlSource> WithFailureLast(IEnumerable<XmlSource> entries)
    {
        using IEnumerator<XmlSource> walk = entries.GetEnumerator();
        bool goesOn = true;
        while (goesOn)
        {
            XmlSource? next;
            try
            {
                next = walk.MoveNext() ? walk.Current : null;
                goesOn = next is not null;
            }
            catch (XmlScanException e)
            {
                next = XmlSource.Failed(e.Problem);
                goesOn = false;
            }

            if (next is not null)
            {
                yield return next;
            }
        }
    }

    /// <summary>
    /// Adds the named sources to the claims, so that no output replaces one. For the files of folders and globs, call
    /// <see cref="RefuseOverwriting"/> once all outputs are claimed.
    /// </summary>
    public void Claim()
    {
        foreach (string name in Named)
        {
            SourceName.Claim(name, _claims);
        }

        _claims.Written.MayBeFound = Searches.Any();
    }

    /// <summary>Fails if an output is a file of a folder or a glob, and the job did not make it.</summary>
    public void RefuseOverwriting() =>
        _claims.Written.RefuseAmong(
            Searches.SelectMany(search => SourceSearch.Expand(search, _ => false)).Select(found => found.Name)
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
                XmlScanner.SourceDom(first.Open(_open));
            }
        }
    }

    private IEnumerable<FoundSource> Find(string search) => SourceSearch.Expand(search, _claims.Written.Has);
}
