using System.Text;
using System.Xml;
using System.Xml.XPath;

namespace XmlEvents.Query;

/// <summary>
/// Finds the name tests of an XPath expression, by the rules of section 3.7 of XPath 1.0, and refuses what cannot work
/// on one record. The grammar is left to System.Xml.
/// </summary>
internal sealed class XPathTokens
{
    private static readonly string[] Functions = (
        "last position count local-name namespace-uri name string concat starts-with contains substring-before "
        + "substring-after substring string-length normalize-space translate boolean not true false lang number sum "
        + "floor ceiling round"
    ).Split(' ');

    private static readonly string[] NodeTypes = ["node", "text", "comment", "processing-instruction"];

    private readonly string _text;
    private readonly List<Range> _nameTests = [];
    private readonly OutsideSteps _outside = new();

    // For each open parenthesis, whether it is a function's. None of them gives nodes.
    private readonly Stack<bool> _isCall = [];
    private int _position;
    private int _openPredicates;

    // Where no operand has just ended, '*' and 'div' are names and not operators.
    private bool _followsOperand;
    private bool _followsValue;

    /// <exception cref="XPathException">The expression asks for something that a record cannot give.</exception>
    public XPathTokens(string text)
    {
        _text = text;
        while (SkipSpaces())
        {
            ReadToken();
        }

        if (!_followsOperand && !text.TrimEnd().EndsWith('/'))
        {
            throw new XPathException("It ends where a value should follow.");
        }
    }

    /// <summary>Whether it calls <c>namespace-uri()</c>.</summary>
    public bool AsksForNamespaces { get; private set; }

    public IReadOnlyList<OutsideStep> Outside => _outside.Found;

    public HashSet<string> BareNames => [.. _nameTests.Select(test => _text[test]).Where(name => !name.Contains(':'))];

    /// <summary>The same expression without a prefix that would need a binding.</summary>
    /// <param name="keepsBareNames">
    /// Whether it will run where no name has a namespace. A step by name is much faster than a predicate.
    /// </param>
    public string Rewrite(bool keepsBareNames)
    {
        var rewritten = new StringBuilder();
        Index done = 0;
        foreach (Range test in _nameTests)
        {
            string name = _text[test];
            string replacement = name.Split(':') switch
            {
                [var prefix, "*"] => $"*[starts-with(name(),'{prefix}:')]",
                [_, var local] => $"{(keepsBareNames ? local : "*")}[name()='{name}']",
                _ => keepsBareNames ? name : $"*[local-name()='{name}']",
            };
            rewritten.Append(_text[done..test.Start]).Append(replacement);
            done = test.End;
        }

        return rewritten.Append(_text[done..]).ToString();
    }

    private void ReadToken()
    {
        int start = _position;
        char first = _text[start];
        if (first == '/' && _followsValue)
        {
            // System.Xml would find out only when it runs the step.
            throw new XPathException("'/' follows a value, and only nodes have steps. To divide, write div.");
        }

        _followsValue =
            first is '\'' or '"' or (>= '0' and <= '9') || (first == ')' && _isCall.TryPop(out bool isCall) && isCall);
        if (XmlConvert.IsStartNCNameChar(first))
        {
            ReadName();
            return;
        }

        _position++;
        FollowSign(first);
        switch (first)
        {
            case '\'' or '"':
                int closing = _text.IndexOf(first, _position);
                _position = closing >= 0 ? closing + 1 : throw new XPathException($"A closing {first} is missing.");
                break;
            case '$':
                SkipName();
                throw new XPathException($"There is no variable {_text[start.._position]}. Write its value instead.");
            case '(':
                _isCall.Push(false);
                break;
            case '[' or ']':
                _openPredicates += first == '[' ? 1 : -1;
                break;
        }

        _followsOperand =
            first == '*' ? !_followsOperand : first is '\'' or '"' or ')' or ']' or '.' or (>= '0' and <= '9');
    }

    private void FollowSign(char sign)
    {
        bool isDouble = sign is '/' or '.' && _text.AsSpan(_position).StartsWith(sign);
        _position += isDouble ? 1 : 0;
        switch (sign)
        {
            case '/':
                _outside.Slash(isDouble);
                break;
            case '.':
                _outside.Axis(isDouble ? "parent" : "self");
                _outside.Test(null);
                break;
            case '@':
                _outside.Axis("attribute");
                break;
            case '*' when !_followsOperand:
                _outside.Test(null);
                break;
            case '[':
                _outside.OpenPredicate();
                break;
            case ']':
                _outside.ClosePredicate();
                break;
            case '(' or ',' or '|' or '=' or '<' or '>' or '+' or '-' or '*':
                _outside.Restart();
                break;
        }
    }

    private void ReadName()
    {
        int start = _position;
        SkipName();
        if (_followsOperand)
        {
            if (_text[start.._position] is not ("and" or "or" or "div" or "mod") and var word)
            {
                throw new XPathException(
                    $"An operator should stand before {word}. In words they are: and, or, div, mod."
                );
            }

            _outside.Restart();
            _followsOperand = false;
            return;
        }

        if (_text.AsSpan(_position) is [':', var next, ..] && next != ':')
        {
            _position += next == '*' ? 2 : 1;
            if (next != '*')
            {
                SkipName();
            }
        }

        Range name = start.._position;
        SkipSpaces();
        if (_text.AsSpan(_position).StartsWith('('))
        {
            CheckCall(_text[name]);
            _isCall.Push(!NodeTypes.Contains(_text[name]));
            _position++;
            if (NodeTypes.Contains(_text[name]))
            {
                _outside.Test(null);
            }
        }
        else if (_text.AsSpan(_position).StartsWith("::"))
        {
            _outside.Axis(_text[name]);
        }
        else
        {
            _outside.Test(_text[name].Split(':')[^1] is var local and not "*" ? local : null);
            _nameTests.Add(name);
            _followsOperand = true;
        }
    }

    private void CheckCall(string function)
    {
        AsksForNamespaces |= function == "namespace-uri";
        if (function == "id")
        {
            throw new XPathException("id() needs the whole document. Compare the attribute instead: .//*[@id='x'].");
        }

        if (function is "position" or "last" && _openPredicates == 0)
        {
            throw new XPathException($"Outside brackets {function}() is always 1, since each record is taken alone.");
        }

        if (!Functions.Contains(function) && !NodeTypes.Contains(function))
        {
            throw new XPathException($"XPath 1.0 has no function {function}().");
        }
    }

    private void SkipName()
    {
        while (_position < _text.Length && XmlConvert.IsNCNameChar(_text[_position]))
        {
            _position++;
        }
    }

    /// <summary>False at the end of the text.</summary>
    private bool SkipSpaces()
    {
        _position = _text.Length - _text.AsSpan(_position).TrimStart(TextNode.Whitespace).Length;
        return _position < _text.Length;
    }
}
