using XmlEvents.Query;
using XmlEvents.Records.Rewriting.Replacing;

namespace XmlEvents.Cli;

/// <summary>One <c>--drop</c>, with what is needed for its warnings. The workers share it.</summary>
internal sealed class DropPath
{
    private readonly string _flag;
    private readonly NodePath _path;

    // For each branch. They are only ever set, so threads need no lock.
    private readonly bool[] _hasMatched;

    // The warning for the first dropped attribute that a reader will still see.
    private readonly Earliest<XmlProblem> _return = new();

    /// <exception cref="UsageException">The text is no path to a part of a record.</exception>
    public DropPath(string text)
    {
        _flag = $"--drop {SafeText.Quote(text, 200)}";
        try
        {
            _path = PathParser.ParseNodePath(text);
        }
        catch (Fault fault)
        {
            throw new UsageException(
                $"The path of {_flag} cannot be understood at character {fault.Site!.Place.Column}: expected {fault.Message}. "
                    + "A path is like: secret, @id, a/b[@k='v']/@c, //name, a|b."
            );
        }

        if (_path.LeavesStart || _path.MayEndAtStart)
        {
            throw new UsageException(
                $"The path of {_flag} must lead to a part of the record. To drop whole records, use --where."
            );
        }

        _hasMatched = new bool[_path.Branches.Count];
    }

    /// <summary>Adds what it leads to in a record that stays.</summary>
    public List<PathMatch> AddTo(TreeEdit edit, RecordNode record)
    {
        LookIn(record);
        return edit.Add(_path);
    }

    /// <summary>Notes which branches match. A record that does not stay counts too.</summary>
    public void LookIn(RecordNode record)
    {
        for (int index = 0; index < _hasMatched.Length; index++)
        {
            if (!_hasMatched[index] && Matches(_path.Branches[index], record))
            {
                _hasMatched[index] = true;
            }
        }
    }

    /// <summary>Notes a dropped attribute that a reader of the output will still see.</summary>
    /// <param name="record">The record as it was read.</param>
    /// <param name="found">What the path led to in it.</param>
    /// <param name="edited">What is left of it.</param>
    public void WatchForReturn(RecordNode record, List<PathMatch> found, ElementNode edited)
    {
        if (!found.Exists(match => match.IsAttribute) || !_return.Wants(record))
        {
            return;
        }

        if (ReturningAttribute.Find(record, found, edited) is var (element, reason))
        {
            string message = $"{_flag} {reason}";
            XmlProblem warning = new RecordNotes(record).Problem(new(), message, element);
            _return.Offer(record, warning);
        }
    }

    /// <param name="source">The document's name.</param>
    /// <param name="hasSeenAll">Whether every record was looked at.</param>
    /// <param name="warnings">Where to say it.</param>
    public void SayWarnings(string source, bool hasSeenAll, ExportWarnings warnings)
    {
        if (_return.Value is { } warning)
        {
            warnings.Say(warning);
        }

        foreach (PathBranch branch in _path.Branches.Where((_, index) => !_hasMatched[index]))
        {
            string subject =
                _hasMatched.Length == 1 ? _flag : $"The branch {SafeText.Quote(branch.Text, 200)} of {_flag}";
            string records = hasSeenAll ? "any record" : "the records up to the limit";
            string message = $"{subject} matches nothing in {records}, so it removed nothing.";
            bool startsDeep = branch.Text.Contains("//", StringComparison.Ordinal);
            string advice = startsDeep ? "" : " A path starts at the record. To search at any depth, start with '//'.";
            warnings.Say(new XmlProblem(XmlErrorCode.NoMatch, message + advice, source));
        }
    }

    private static bool Matches(PathBranch branch, RecordNode record)
    {
        List<PathMatch> found = [];
        branch.Find(record, found, wantsText: false);
        return found.Count > 0;
    }
}
