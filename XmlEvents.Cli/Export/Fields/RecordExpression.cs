using System.Xml.XPath;

namespace XmlEvents.Cli;

/// <summary>The XPath of a flag. It is compiled once, and any thread may run it.</summary>
internal sealed class RecordExpression
{
    private readonly string _flag;
    private readonly Loss? _outside;

    /// <param name="flag">What messages call it.</param>
    /// <param name="text">The expression.</param>
    /// <param name="keepsChildren">Whether the user has said which children of the ancestors to keep.</param>
    public RecordExpression(string flag, string text, bool keepsChildren)
    {
        _flag = flag;
        _outside = keepsChildren ? null : new(XmlErrorCode.NoMatch);
        Text = text;
        try
        {
            Query = new(text);
        }
        catch (XPathException e)
        {
            throw new UsageException($"The XPath {SafeText.Quote(text, 200)} of {flag} cannot be used. {e.Message}");
        }
    }

    public string Text { get; }

    public XPathQuery Query { get; }

    /// <summary>Gives a bool, a double, a string, or a list of <see cref="XPathNode"/>.</summary>
    public object Evaluate(RecordNode record, RecordNotes notes)
    {
        object result = Query.Evaluate(record, out bool hasLookedOutside);
        if (hasLookedOutside && _outside is { IsNews: true })
        {
            notes.Add(
                _outside,
                $"The XPath {SafeText.Quote(Text, 200)} of {_flag} looks at content outside the record, "
                    + "where it finds only the ancestors and their attributes. "
                    + "--keep SELECTOR adds their earlier children. To search just the record, start with './/'."
            );
        }

        return result;
    }

    /// <summary>The result as XPath's <c>boolean()</c> takes it.</summary>
    public bool Holds(RecordNode record, RecordNotes notes) =>
        Evaluate(record, notes) switch
        {
            bool truth => truth,
            double number => number != 0 && !double.IsNaN(number),
            string text => text.Length > 0,
            var nodes => ((List<XPathNode>)nodes).Count > 0,
        };
}
