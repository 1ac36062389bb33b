namespace XmlEvents.Query;

/// <summary>
/// Reads the path language. A path is steps joined by '/'. A step is <c>name</c>, <c>p:name</c>, <c>{uri}name</c>,
/// <c>{uri}*</c> or <c>*</c>, and then any <c>[@name='value']</c> or <c>[@name]</c>. It is not XPath, whose names would
/// have to repeat a document's default namespace.
/// </summary>
/// <remarks>
/// A selector is matched as start tags go by, so its paths only lead down. A path from an element has a tree to move
/// in, and also takes <c>//</c> between steps, <c>.</c>, <c>..</c> and a last <c>@name</c>.
/// </remarks>
internal sealed class PathParser
{
    private readonly string _text;
    private readonly bool _isSelector;
    private int _position;
    private int _stepCount;

    private PathParser(string text, bool isSelector)
    {
        _text = text;
        _isSelector = isSelector;
    }

    /// <summary>
    /// Reads paths joined by '|'. Each starts at the root if it starts with one '/', or else at any depth.
    /// </summary>
    /// <exception cref="Fault">The text is anything else; see <see cref="Expected"/>.</exception>
    public static Selector ParseSelector(string text)
    {
        var parser = new PathParser(text, isSelector: true);
        List<PathStep[]> paths = [];
        do
        {
            paths.Add([.. parser.SelectorPath()]);
        } while (parser.Take("|"));

        parser.RequireEnd("'/', '[' or '|'");
        return new(text, paths);
    }

    /// <summary>Reads paths that start at an element, joined by '|'.</summary>
    /// <exception cref="Fault">The text is anything else; see <see cref="Expected"/>.</exception>
    public static NodePath ParseNodePath(string text)
    {
        var parser = new PathParser(text, isSelector: false);
        List<PathBranch> branches = [];
        do
        {
            branches.Add(parser.PathFromElement());
        } while (parser.Take("|"));

        parser.RequireEnd(
            branches[^1].Attribute is null ? "'/', '|' or the end" : "'|' or the end, after an attribute"
        );
        return new([.. branches]);
    }

    private List<PathStep> SelectorPath()
    {
        bool startsAtRoot = !Take("//") && Take("/");
        List<PathStep> steps = [ElementStep(startsAtRoot ? PathAxis.Child : PathAxis.Descendant)];
        while (Take("/"))
        {
            steps.Add(ElementStep(PathAxis.Child));
        }

        return steps;
    }

    private PathBranch PathFromElement()
    {
        int start = _position;
        List<PathStep> steps = [];
        bool isDeep = Take("//");
        while (!Take("@"))
        {
            // Before '.' and '..', two slashes mean no more than one.
            if (Take(".."))
            {
                steps.Add(PathStep.Any(PathAxis.Parent));
            }
            else if (!Take("."))
            {
                steps.Add(ElementStep(isDeep ? PathAxis.Descendant : PathAxis.Child));
            }

            isDeep = Take("//");
            if (!isDeep && !Take("/"))
            {
                return new(_text[start.._position].Trim(), [.. steps], attribute: null);
            }
        }

        if (isDeep)
        {
            steps.Add(PathStep.Any(PathAxis.SelfOrDescendant));
        }

        string attribute = AttributeName();
        return new(_text[start.._position].Trim(), [.. steps], attribute);
    }

    private PathStep ElementStep(PathAxis axis)
    {
        if (_isSelector && ++_stepCount > Selector.MostSteps)
        {
            throw Expected($"the end, after {Selector.MostSteps} steps");
        }

        string? uri = Take("{") ? Until('}') : null;
        string? name = Take("*") ? null : Name(allowsPrefix: uri is null);
        List<PathCondition> conditions = [];
        while (Take("["))
        {
            Require("@");
            conditions.Add(new(AttributeName(), Take("=") ? QuotedValue() : null));
            Require("]");
        }

        return new(axis, name, uri, [.. conditions]);
    }

    private string AttributeName() =>
        Take("{") ? "{" + Until('}') + "}" + Name(allowsPrefix: false) : Name(allowsPrefix: true);

    private string QuotedValue() =>
        Take("'") || Take("\"") ? Until(_text[_position - 1]) : throw Expected("a value in quotes");

    private string Name(bool allowsPrefix)
    {
        SkipSpaces();
        int start = _position;
        if (_position == _text.Length || !StartsName(_text[_position]))
        {
            throw Expected("a name");
        }

        while (_position < _text.Length && ContinuesName(_text[_position]))
        {
            _position++;
        }

        string name = _text[start.._position];
        return allowsPrefix && Take(":") ? $"{name}:{Name(allowsPrefix: false)}" : name;
    }

    private static bool StartsName(char c) => c != ':' && NameRules.Allows(c, isFirst: true);

    private static bool ContinuesName(char c) => c != ':' && NameRules.Allows(c, isFirst: false);

    private string Until(char closing)
    {
        int start = _position;
        int end = _text.IndexOf(closing, start);
        _position = end < 0 ? _text.Length : end + 1;
        return end < 0 ? throw Expected($"a closing {closing}") : _text[start..end];
    }

    private bool Take(string symbol)
    {
        SkipSpaces();
        bool isThere = _text.AsSpan(_position).StartsWith(symbol);
        _position += isThere ? symbol.Length : 0;
        return isThere;
    }

    private void Require(string symbol)
    {
        if (!Take(symbol))
        {
            throw Expected($"'{symbol}'");
        }
    }

    private void RequireEnd(string expected)
    {
        SkipSpaces();
        if (_position < _text.Length)
        {
            throw Expected(expected);
        }
    }

    private void SkipSpaces() => _position = _text.Length - _text.AsSpan(_position).TrimStart(' ').Length;

    /// <summary>
    /// The fault's column is the first character that cannot be read. Its message is only what should stand there, such
    /// as "a name": whoever asked for the path words the rest, since it knows what the path is for.
    /// </summary>
    private Fault Expected(string what) =>
        new Fault(XmlErrorCode.BadSelector, what).In(new("<selector>", new(1, _position + 1)));
}
