using System.Security;
using System.Text;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Puts a DTD's declarations into a rule store. An entity is stored with the entities inside it expanded, so that it
/// means the same in any document; a scanner of its own finds that out.
/// </summary>
internal sealed class RuleRecorder(ScanJob job, Dtd dtd) : RowTarget
{
    private readonly StringBuilder _markup = new();
    private readonly Stack<string> _open = [];
    private Feeder? _feeder;
    private EntityBudget? _budget;

    public void AddTo(RuleStore store)
    {
        foreach (DeclarationSet set in dtd.Sets)
        {
            foreach (EntityDeclaration entity in set.Entities.Values.Where(entity => !store.HasEntity(entity.Name)))
            {
                store.Add(RuleOf(entity, entity.Value is null ? null : Expand(entity)), isParameter: false);
            }

            foreach (EntityDeclaration entity in set.ParameterEntities.Values)
            {
                store.Add(RuleOf(entity, entity.Value), isParameter: true);
            }

            foreach ((string name, (string? systemId, string? publicId), _) in set.Notations.Values)
            {
                store.Add(new NotationRule(name, systemId, publicId));
            }

            foreach (string name in set.Elements.Keys)
            {
                store.Add(RuleOf(dtd.FindElement(name)!));
            }
        }
    }

    public override void Read(RowWriter rows)
    {
        for (int row = 0; row < rows.Count; row++)
        {
            _markup.Append(
                rows.KindAt(row) switch
                {
                    RowKind.Element => StartTag(rows, row),
                    RowKind.End => EndTag(rows, row),
                    RowKind.Text or RowKind.CData => SecurityElement.Escape(rows.StringAt(row)),
                    RowKind.Comment => $"<!--{rows.StringAt(row)}-->",
                    RowKind.Instruction => $"<?{rows.NameAt(row).Name} {rows.StringAt(row)}?>",
                    _ => "",
                }
            );
        }
    }

    private static EntityRule RuleOf(EntityDeclaration entity, string? value) =>
        new(entity.Name, value, entity.Identifier?.SystemId, entity.Identifier?.PublicId, entity.Notation);

    private static ElementRule RuleOf(DtdElement type) =>
        new(
            type.Name,
            type.Content?.ToString(),
            [
                .. type.Attributes.Select(each => new AttributeRule(
                    each.Name,
                    each.WrittenType,
                    each.Default,
                    each.IsRequired,
                    each.IsFixed
                )),
            ]
        );

    private string StartTag(RowBlock rows, int row)
    {
        string name = rows.NameAt(row).Name;
        _open.Push(name);
        IEnumerable<string> attributes = rows.AttributesAt(row)
            .Where(attribute => !attribute.Name.IsDefault)
            .Select(attribute => $" {attribute.Name.Name}=\"{SecurityElement.Escape(attribute.Value)}\"");
        bool isEmptyTag = rows.ContentAfter(row) < rows.Count && rows.Rows[rows.ContentAfter(row)].EndsEmptyTag;
        return _open.Count == 1 ? "" : $"<{name}{string.Concat(attributes)}{(isEmptyTag ? "/>" : ">")}";
    }

    private string EndTag(RowBlock rows, int row) =>
        _open.Pop() is var name && (_open.Count == 0 || rows.Rows[row].EndsEmptyTag) ? "" : $"</{name}>";

    /// <summary>
    /// An entity's content as markup; null if it cannot be read, or if part of it lies in an external entity.
    /// </summary>
    private string? Expand(EntityDeclaration entity)
    {
        if (!entity.Value.AsSpan().ContainsAny("<&]"))
        {
            return SecurityElement.Escape(entity.Value);
        }

        _markup.Clear();
        try
        {
            Reader()
                .Scan(
                    Encoding.UTF8.GetBytes($"<{SegmentReader.PauseName}.>&{entity.Name};</{SegmentReader.PauseName}.>")
                );
            return _markup.ToString();
        }
        catch (XmlScanException e)
        {
            _feeder = null;
            _open.Clear();
            return e.Code == XmlErrorCode.LimitExceeded ? throw new Fault(e.Code, e.Problem.Message) : null;
        }
    }

    /// <summary>A scanner inside a wrapper. All that there are share one budget.</summary>
    private Feeder Reader()
    {
        if (_feeder is null)
        {
            var context = new ScanContext(new() { Limits = job.Options.Limits }, job.Context.SourceName);
            var known = new Vocabulary(job.Options.Limits);
            _feeder = new(new(context, null, null), new(this, known.Resolved), known, RootRule.Many);
            _feeder.UseDtd(dtd, loads: false);
            _feeder.EndProlog();
            _feeder.Scanner.Dtd.Budget = _budget ??= _feeder.Scanner.Dtd.Budget;
        }

        return _feeder;
    }
}
