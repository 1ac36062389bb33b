namespace XmlEvents.Query;

/// <summary>Reads the selector that a caller gave, and words what is wrong with it.</summary>
internal static class SelectorParser
{
    private const string XPathAdvice =
        " It sees only start tags. Select more, and then choose by XPath: the tool's --where takes it, as in "
        + "--select item --where 'price > 10'.";

    /// <exception cref="XmlScanException">The text is no selector.</exception>
    public static Selector Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text, "selector");
        try
        {
            return PathParser.ParseSelector(text);
        }
        catch (PathSyntaxException e)
        {
            int column = e.Index + 1;
            string message =
                $"Expected {e.Expected} at character {column} of {SafeText.Quote(text, 200)}. "
                + "A selector is like: item, /feed/item, /feed/*, a|b, {uri}item, item[@type='x']."
                + (XPathQuery.Accepts(text) ? XPathAdvice : "");
            throw new XmlScanException(new XmlProblem(XmlErrorCode.BadSelector, message, "<selector>", 1, column));
        }
    }
}
