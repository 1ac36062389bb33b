using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using XmlEvents.Validation.Xsd.Checking;

namespace XmlEvents.Records;

/// <summary>
/// Warns, once for each declaration, of what cannot be checked record by record. Any thread may call it.
/// </summary>
internal sealed class RecordDeclarations
{
    // Finding out may walk a whole schema, and each of many documents asks.
    private static readonly ConditionalWeakTable<ElementType, StrongBox<bool>> TypesWithIds = [];

    private readonly ConcurrentDictionary<(SchemaElement Declaration, bool IsRecord), bool> _reported = [];

    /// <summary>Warns of the constraints on an ancestor.</summary>
    public void ReportAncestor(SchemaElement declaration, ScanContext context)
    {
        if (declaration.Keys.Length > 0 && IsNew(declaration, isRecord: false))
        {
            string constraints = string.Join(
                ", ",
                declaration.Keys.Select(constraint => $"{constraint.Kind} {SafeText.Quote(constraint.Name.Name)}")
            );
            context.Warn(
                XmlErrorCode.Unchecked,
                $"These constraints of {SafeText.Quote(declaration.Name.Name)} span records and were "
                    + $"not checked: {constraints}. Validate the whole file for them."
            );
        }
    }

    /// <summary>Warns if a record can hold ids or references to them.</summary>
    public void ReportRecord(SchemaModel model, SchemaElement declaration, ScanContext context)
    {
        if (
            IsNew(declaration, isRecord: true)
            && TypesWithIds.GetValue(declaration.Type, type => new(UsesIds(model, type))).Value
        )
        {
            context.Warn(
                XmlErrorCode.Unchecked,
                "Ids span records: xs:ID was checked only within each record, and xs:IDREF not at all. "
                    + "Validate the whole file for them."
            );
        }
    }

    private static bool UsesIds(SchemaModel model, ElementType top)
    {
        HashSet<ElementType> seen = [top];
        var pending = new Stack<ElementType>([top]);
        while (pending.TryPop(out ElementType? type))
        {
            if (type.Simple is { MayHoldIds: true } || type.Attributes.All.Any(use => use.Type.MayHoldIds))
            {
                return true;
            }

            IEnumerable<ElementType> inner =
                from leaf in type.Children.Leaves
                where leaf.Element is not null
                from element in model.ElementOf(leaf.Element!).Substitutes
                select element.Type;
            foreach (ElementType unseen in inner.Where(seen.Add))
            {
                pending.Push(unseen);
            }
        }

        return false;
    }

    private bool IsNew(SchemaElement declaration, bool isRecord) =>
        !_reported.ContainsKey((declaration, isRecord)) && _reported.TryAdd((declaration, isRecord), true);
}
