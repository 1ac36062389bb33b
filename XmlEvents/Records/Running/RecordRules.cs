using System.Xml.Schema;
using XmlEvents.Parsing.Rows;
using XmlEvents.Pipeline;
using XmlEvents.Validation.Xsd;
using XmlEvents.Validation.Xsd.Checking;

namespace XmlEvents.Records.Running;

/// <summary>What the schemas say of an element, judging by its ancestors alone.</summary>
/// <param name="Rules">The ways in which it may be valid, those with a declaration first.</param>
/// <param name="Types">The types that it may have. None if it is not declared.</param>
/// <param name="MayBeSkipped">Whether a wildcard may leave it, and all inside it, unchecked.</param>
internal sealed record Placement(ChildRule[] Rules, ElementType[] Types, bool MayBeSkipped);

/// <summary>
/// Starts the XSD check of each record that one parser reads. A record's earlier siblings may have gone to another
/// worker or an earlier run, so only its path decides what it must fit.
/// </summary>
internal sealed class RecordRules(RecordJob job)
{
    private static readonly Placement Undeclared = new([], [], MayBeSkipped: false);

    private readonly NameCache<Placement> _placements = new();

    /// <summary>Finds the placement of the ancestor that has just started.</summary>
    public Placement PlaceAncestor(RowReader reader, XsdValidator check, Placement? parent)
    {
        Placement placement = Place(check.Model, reader.At.Name, parent);
        foreach (ChildRule rule in placement.Rules)
        {
            if (rule.Declaration is { } declaration)
            {
                job.Declarations.ReportAncestor(declaration, job.Scan.Context);
            }
        }

        // An xsi:type means nothing where a wildcard skips.
        bool isSkipped = placement is { MayBeSkipped: true, Types: [] };
        return !isSkipped && check.InstanceType() is { } named ? placement with { Types = [named] } : placement;
    }

    /// <summary>Begins to check the record that has just started.</summary>
    public void BeginRecord(RowReader reader, XsdValidator check, Placement? parent)
    {
        NodeName name = reader.At.Name;
        ChildRule[] rules = Place(check.Model, name, parent).Rules;
        foreach (ChildRule rule in rules)
        {
            if (rule.Declaration is { } declaration)
            {
                job.Declarations.ReportRecord(check.Model, declaration, job.Scan.Context);
            }
        }

        if (rules is [] && reader.At.Depth > 1)
        {
            reader.Validators!.Problems.Report(
                XmlErrorCode.InvalidContent,
                $"The schemas do not declare {SafeText.Quote(name.Name)} here, so the record cannot be valid."
            );
            rules = [ChildRule.Skip];
        }

        check.Begin(rules is [] ? null : rules);
    }

    /// <summary>Finds the placement of a child by its name.</summary>
    public static Placement Find(SchemaModel model, NodeName name, Placement parent)
    {
        IEnumerable<ChildRule> found = parent
            .Types.SelectMany(type => type.Children.StepsFrom(type.Children.AnyOrder, name))
            .Select(step => step.Rule);
        if (parent.MayBeSkipped)
        {
            found = found.Append(ChildRule.Skip);
        }
        else if (parent.Types is [] && model.GlobalElement(new(name.LocalName, name.NamespaceUri)) is { } global)
        {
            found = [new(global)];
        }

        ElementType? TypeOf(ChildRule rule) =>
            rule.Processing == XmlSchemaContentProcessing.Lax ? model.AnyType : rule.Declaration?.Type;

        ChildRule[] rules = [.. found.Distinct().OrderBy(rule => rule.Declaration is null)];
        return new(rules, [.. rules.Select(TypeOf).OfType<ElementType>().Distinct()], rules.Contains(ChildRule.Skip));
    }

    private Placement Place(SchemaModel model, NodeName name, Placement? parent)
    {
        // Each of several roots may have schemas of its own.
        object owner = (object?)parent ?? model;
        return _placements.Find(owner, name) ?? _placements.Add(owner, name, Find(model, name, parent ?? Undeclared));
    }
}
