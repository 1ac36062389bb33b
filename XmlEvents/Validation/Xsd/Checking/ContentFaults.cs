using System.Xml.Schema;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>Reports content that its element may not have, once for each slip.</summary>
internal sealed class ContentFaults(SchemaModel model, ICheckedDocument document)
{
    private const int MostSentencesKept = 1024;

    // A file may repeat one fault millions of times.
    private Dictionary<(ParticleNode Place, NodeName? Ending, string Namespace), string>? _sentences;

    public void ReportText(CheckedElement element)
    {
        if (!element.HasWrongText)
        {
            Report($"The element {SafeText.Quote(element.Name.Name)} cannot hold text: {Restriction(element)}.");
        }

        element.HasWrongText = true;
    }

    public void ReportIncomplete(CheckedElement element) =>
        Report(
            $"The element {SafeText.Quote(element.Name.Name)} is incomplete. "
                + Expected(element.Children, element.Children.Missing(), ending: null)
        );

    /// <summary>
    /// Deals with a child that the content model does not lead to, and says how to check it. Once the order is lost,
    /// only a name that the parent has no place for is reported, because one slip would otherwise fault every sibling.
    /// </summary>
    public ChildRule PlaceStray(CheckedElement parent)
    {
        ChildRule? rule = parent.MayHaveChildren ? parent.Children.RuleInAnyOrder(document.Name) : null;
        if (!parent.MayHaveChildren)
        {
            if (!parent.HasWrongChild)
            {
                Report($"{NotAllowed("in", parent)}: {Restriction(parent)}.");
            }
        }
        else if (!parent.Children.IsLost)
        {
            ReportFirstStray(parent, isKnown: rule is not null);
        }
        else if (rule is null)
        {
            Report($"{NotAllowed("in", parent)}.");
        }

        parent.HasWrongChild = true;
        return rule ?? ChildRule.Skip;
    }

    /// <summary>Why an element cannot hold some content.</summary>
    private static string Restriction(CheckedElement element) =>
        element switch
        {
            { IsNil: true } => "it is nil",
            { Content: XmlSchemaContentType.Empty } => "it must be empty, without even whitespace",
            { Content: XmlSchemaContentType.ElementOnly } => "only elements are allowed in it",
            { Content: XmlSchemaContentType.TextOnly } => "only text is allowed in it",
            _ => "it has a fixed value",
        };

    private void ReportFirstStray(CheckedElement parent, bool isKnown)
    {
        ChildMatcher children = parent.Children;
        string expected = Expected(children, children.Expected(), children.CanEnd ? parent.Name : null);
        children.Lose();
        Report(
            $"{NotAllowed(isKnown ? "at this point in" : "in", parent)}. {expected}"
                + (children.IsLost ? " The order of the later children went unchecked." : "")
        );
    }

    private string NotAllowed(string where, CheckedElement parent) =>
        $"The element {ExpectedNames.Of(document.Name, parent.Name.NamespaceUri!)} is not allowed {where} "
        + SafeText.Quote(parent.Name.Name);

    private string Expected(ChildMatcher children, IEnumerable<SchemaParticle> leaves, NodeName? ending)
    {
        string plainNamespace = document.Name.NamespaceUri!;
        _sentences ??= [];
        if (children.Place is not { } place || _sentences.Count == MostSentencesKept)
        {
            return ExpectedNames.Sentence(model, leaves, ending, plainNamespace);
        }

        var key = (place, ending, plainNamespace);
        return _sentences.GetValueOrDefault(key)
            ?? (_sentences[key] = ExpectedNames.Sentence(model, leaves, ending, plainNamespace));
    }

    private void Report(string message) => document.Report(XmlErrorCode.InvalidContent, message);
}
