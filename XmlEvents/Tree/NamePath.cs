using System.Buffers;

namespace XmlEvents.Tree;

/// <summary>
/// What an element is asked for in place of one name: <c>*</c>, <c>{uri}*</c>, <c>b/c</c>, or several joined by '|'.
/// </summary>
internal sealed class NamePath
{
    private static readonly SearchValues<char> Signs = SearchValues.Create("/|*@[(");

    private readonly NameTest[][] _branches;

    /// <exception cref="ArgumentException">The text is anything else.</exception>
    public NamePath(string name) =>
        _branches = [
            .. Split(name, '|').Select(branch => Split(branch, '/').Select(step => TestOf(step, name)).ToArray()),
        ];

    /// <summary>Whether a text is meant as a path. Any other is a name, though perhaps of nothing.</summary>
    public static bool IsPath(string text) =>
        text is "." or ".." || text.AsSpan(text.StartsWith('{') ? text.IndexOf('}') + 1 : 0).ContainsAny(Signs);

    /// <summary>The name in <c>@name</c>, or null if the text is no path.</summary>
    /// <exception cref="ArgumentException">The text is another path.</exception>
    public static string? AttributeIn(string name) =>
        name is null || !IsPath(name) ? null
        : name is ['@', _, ..] && name[1..] is var bare && !IsPath(bare) ? bare
        : throw Refusal(name, "an attribute's name: id, @id, p:id, {uri}id");

    /// <summary>The elements that it leads to from an element, in document order.</summary>
    public IEnumerable<ElementNode> From(ElementNode start) => Follow(start, _branches, 0);

    /// <summary>The same from an element and from each of its descendants.</summary>
    public IEnumerable<ElementNode> AnywhereIn(ElementNode top) =>
        top.Descendants().Where(element => _branches.Any(branch => EndsAt(branch, element, top)));

    private static IEnumerable<ElementNode> Follow(ElementNode parent, NameTest[][] branches, int step)
    {
        foreach (ElementNode child in branches is [] ? [] : parent.Children())
        {
            NameTest[][] passed = Array.FindAll(branches, branch => branch[step].Passes(child));
            NameTest[][] onward = Array.FindAll(passed, branch => branch.Length > step + 1);
            if (onward.Length < passed.Length)
            {
                yield return child;
            }

            foreach (ElementNode found in Follow(child, onward, step + 1))
            {
                yield return found;
            }
        }
    }

    private static bool EndsAt(NameTest[] branch, ElementNode element, ElementNode top)
    {
        for (int step = branch.Length - 1; step >= 0; step--)
        {
            if (ReferenceEquals(element, top) || !branch[step].Passes(element))
            {
                return false;
            }

            element = element.Parent!;
        }

        return true;
    }

    /// <summary>Splits at a sign, except inside the braces of a namespace.</summary>
    private static IEnumerable<string> Split(string text, char sign)
    {
        int start = 0;
        bool isInBraces = false;
        for (int index = 0; index < text.Length; index++)
        {
            isInBraces = text[index] == '{' || (isInBraces && text[index] != '}');
            if (text[index] == sign && !isInBraces)
            {
                yield return text[start..index];
                start = index + 1;
            }
        }

        yield return text[start..];
    }

    private static NameTest TestOf(string step, string name) =>
        NameTest.Parse(step.Trim(' ')) switch
        {
            { Name: "*" } any => any with { Name = null },
            var test when NameRules.IsName(test.Name) && NameRules.IsQualified(test.Name) => test,
            _ => throw Refusal(name, "a path of elements' names: a, *, {uri}*, b/c, a|b"),
        };

    private static ArgumentException Refusal(string name, string expected) =>
        new($"{SafeText.Quote(name, 200)} is not {expected}. Get and GetAll take other paths.", nameof(name));
}
