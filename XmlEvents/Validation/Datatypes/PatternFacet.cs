using XmlEvents.Validation.Datatypes.Patterns;

namespace XmlEvents.Validation.Datatypes;

/// <summary>The patterns of one restriction, of which a value must match one, and those of earlier ones.</summary>
internal sealed class PatternFacet(IReadOnlyList<Pattern> choices, PatternFacet? earlier)
{
    private const int MostStepsListed = 12;

    private readonly Pattern[] _choices = [.. choices];
    private readonly PatternFacet? _earlier = earlier;
    private string? _cause;

    /// <summary>Null if the text matches, or else the end of a sentence.</summary>
    public string? Check(ReadOnlySpan<char> text)
    {
        for (PatternFacet? step = this; step is not null; step = step._earlier)
        {
            if (!step.MatchesOne(text))
            {
                return _cause ??= Describe();
            }
        }

        return null;
    }

    private bool MatchesOne(ReadOnlySpan<char> text)
    {
        foreach (Pattern pattern in _choices)
        {
            if (pattern.IsMatch(text))
            {
                return true;
            }
        }

        return false;
    }

    private string Describe()
    {
        List<string> steps = [];
        for (PatternFacet? step = this; step is not null && steps.Count < MostStepsListed; step = step._earlier)
        {
            steps.Add(string.Join(" or ", step._choices.Select(pattern => SafeText.Quote(pattern.Text, 200))));
        }

        return $"does not match the pattern {string.Join(" together with ", steps)}";
    }
}
