using XmlEvents.Input.Archives.Members;

namespace XmlEvents.Input.Archives;

/// <summary>The members that a walk passed over, to say what there is when nothing was wanted.</summary>
internal sealed class PassedMembers
{
    private const int MostNamed = 8;

    private readonly List<string> _first = [];
    private long _count;

    public void Add(string path)
    {
        if (_count++ < MostNamed)
        {
            _first.Add(SafeText.Quote(path, 80));
        }
    }

    public Fault NothingMatches(MemberPattern pattern)
    {
        if (_count == 0)
        {
            return new(XmlErrorCode.NotFound, "The archive holds no files.");
        }

        string more = _count > MostNamed ? $" and {SafeText.Number(_count - MostNamed)} more" : "";
        string holds = $"It holds {string.Join(", ", _first)}{more}.";
        return new(
            XmlErrorCode.NotFound,
            pattern.Glob is { } glob
                ? $"No member of the archive matches {SafeText.Quote(glob, 200)}. {holds}"
                : $"No member of the archive ends in .xml. {holds} Pick others with a pattern (--entry)."
        );
    }
}
