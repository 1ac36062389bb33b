using System.Xml.XPath;
using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>The XPath of a flag. It is compiled once, and any thread may run it.</summary>
internal sealed class RecordExpression
{
    private readonly string _flag;
    private readonly bool _keepsChildren;
    private readonly Loss _outside = new(XmlErrorCode.NoMatch);
    private readonly NestedRecords _nested = new();

    /// <param name="flag">What messages call it.</param>
    /// <param name="text">The expression.</param>
    /// <param name="keepsChildren">Whether the user has said which children of the ancestors to keep.</param>
    public RecordExpression(string flag, string text, bool keepsChildren)
    {
        _flag = flag;
        _keepsChildren = keepsChildren;
        Text = text;
        try
        {
            Query = new(text);
        }
        catch (XPathException e)
        {
            throw Refusal(e);
        }
    }

    public string Text { get; }

    public XPathQuery Query { get; }

    /// <summary>Gives a bool, a double, a string, or a list of <see cref="XPathNode"/>.</summary>
    public object Evaluate(RecordNode record, RecordNotes notes)
    {
        object result = Run(record, out OutsideLook outside);
        if (outside.HasLooked && _outside.IsNews && Missed(outside, record) is { } missed)
        {
            notes.Add(_outside, $"The XPath {SafeText.Quote(Text, 200)} of {_flag} {missed}");
        }

        return result;
    }

    /// <summary>The warning for a condition that took no record.</summary>
    public XmlProblem TrueForNone(string source) =>
        new(XmlErrorCode.NoMatch, $"{_flag} {SafeText.Quote(Text, 200)} is true for no record.", source);

    /// <summary>The same without notes.</summary>
    public object Run(RecordNode record, out OutsideLook outside)
    {
        try
        {
            return Query.Evaluate(record, out outside);
        }
        catch (XPathException e)
        {
            throw Refusal(e);
        }
    }

    /// <summary>As <see cref="IsTrue"/>, and notes a record inside one that is not taken.</summary>
    public bool Holds(RecordNode record, RecordNotes notes)
    {
        bool holds = IsTrue(record, notes);
        if (!holds)
        {
            _nested.Inspect(record, notes);
        }

        return holds;
    }

    /// <summary>The result as XPath's <c>boolean()</c> takes it.</summary>
    public bool IsTrue(RecordNode record, RecordNotes notes) =>
        Evaluate(record, notes) switch
        {
            bool truth => truth,
            double number => number != 0 && !double.IsNaN(number),
            string text => text.Length > 0,
            var nodes => ((List<XPathNode>)nodes).Count > 0,
        };

    private UsageException Refusal(XPathException cause) =>
        new($"The XPath {SafeText.Quote(Text, 200)} of {_flag} cannot be used. {cause.Message}");

    private string? Missed(OutsideLook outside, RecordNode record) =>
        outside.NotKept is { } path
            ? $"asks for a child of an ancestor, which is not kept. "
                + $"--keep {SafeText.Quote(path, 200)} keeps it for the records after it."
        : !_keepsChildren
            ? "looks at content outside the record, where it finds no other record and only what --keep names. "
                + "To search just the record, start with './/'."
        : Query.NameOutOfReach(record) is { } name
            ? $"looks outside the record, and {SafeText.Quote(name)} is neither in the record nor kept. "
                + "If it is an ancestor's child, add it to --keep."
        : outside.AskedForOthers || Query.SearchesOtherRecords(record)
            ? "looks for other records, which are never there: outside the record it finds only what --keep names. "
                + "To search just the record, start with './/', and reach what is kept by '../NAME'."
        : null;
}
