namespace XmlEvents.Query;

/// <summary>Reads the selector that a caller gave, and makes the error if it is wrong.</summary>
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
        catch (Fault fault)
        {
            string message =
                $"Expected {fault.Message} at character {fault.Site!.Place.Column} of {SafeText.Quote(text, 200)}. "
                + "A selector is like: item, /feed/item, /feed/*, a|b, {uri}item, item[@type='x']."
                + (XPathQuery.Accepts(text) ? XPathAdvice : "");
            throw new Fault(fault.Code, message).In(fault.Site).ToException();
        }
    }
}
