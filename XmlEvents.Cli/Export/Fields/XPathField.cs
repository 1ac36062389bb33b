using System.Globalization;
using System.Text;
using System.Xml.XPath;
using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>An --xpath: a number, a boolean, a string, or the values of some nodes.</summary>
internal sealed class XPathField(string name, RecordExpression expression, FieldLosses losses) : Field(name)
{
    private const double FirstInexactInteger = 1L << 53;

    private readonly NodeValues _values = new(name, losses);

    public override FieldType Type =>
        expression.Query.Type switch
        {
            XPathResultType.Number => FieldType.Number,
            XPathResultType.Boolean => FieldType.Boolean,
            _ => FieldType.Text,
        };

    public override string? Sought =>
        expression.Query.Type == XPathResultType.NodeSet
            ? $"The path {SafeText.Quote(expression.Text, 200)} of --xpath {Name}"
            : null;

    public override List<ReadOnlyMemory<byte>?> ValuesIn(RecordNode record, RecordNotes notes) =>
        expression.Evaluate(record, notes) switch
        {
            bool truth => [Encoding.UTF8.GetBytes(truth ? "true" : "false")],
            double number => Format(number, notes) is { } digits ? [Encoding.UTF8.GetBytes(digits)] : [null],
            string text => [Whole(text, notes)],
            var nodes => ((List<XPathNode>)nodes).ConvertAll(node => ValueOf(node, notes)),
        };

    public override List<ElementNode> ElementsIn(RecordNode record) =>
        ((List<XPathNode>)expression.Run(record, out _)).ConvertAll(found =>
            found.Node as ElementNode ?? found.Node.Parent ?? record
        );

    private ReadOnlyMemory<byte>? ValueOf(XPathNode found, RecordNotes notes)
    {
        if (found.Node is not ElementNode element)
        {
            return Encoding.UTF8.GetBytes(found.Value);
        }

        var match = new PathMatch(element, found.Known, attribute: null);
        if (expression.Query.BareNames.Contains(element.LocalName))
        {
            _values.WatchNamespace(match, notes, static (uri, name) => $"{name}[namespace-uri()='{uri}']");
        }

        return _values.ValueOf(match, notes);
    }

    private string? Format(double number, RecordNotes notes)
    {
        if (double.IsInfinity(number))
        {
            Note(losses.Infinity, "gives an infinite number, which is written as no value. string() spells it.", notes);
        }
        else if (Math.Abs(number) >= FirstInexactInteger)
        {
            Note(losses.Digits, "gives a number too large to keep all its digits. --field keeps them, as text.", notes);
        }

        // Adding zero turns -0 into 0.
        return double.IsFinite(number) ? (number + 0d).ToString(CultureInfo.InvariantCulture) : null;
    }

    /// <summary>The engine counts UTF-16 units, so that <c>substring</c> can cut a character in two.</summary>
    private byte[] Whole(string text, RecordNotes notes)
    {
        byte[] whole = Encoding.UTF8.GetBytes(text);
        if (whole.AsSpan().Count("\uFFFD"u8) > text.AsSpan().Count('\uFFFD'))
        {
            Note(
                losses.HalfCharacter,
                "cuts a character in two, and the half is written as U+FFFD. Beyond U+FFFF a character counts as two. "
                    + "--field keeps the whole text.",
                notes
            );
        }

        return whole;
    }

    private void Note(Loss loss, string what, RecordNotes notes)
    {
        if (loss.IsNews)
        {
            notes.Add(loss, $"--xpath {Name} {what}");
        }
    }
}
