namespace XmlEvents.Cli;

/// <summary>
/// The fields and the --array names that no record has matched. The workers look for each until one of them finds it.
/// </summary>
internal sealed class Unmatched
{
    private readonly Wanted[] _wanted;

    public Unmatched(ExportShape shape)
    {
        IEnumerable<Wanted> fields =
            from field in shape.Fields
            where field.Sought is not null
            select new Wanted(field.Sought!, field.Hint, record => field.ElementsIn(record).Count > 0);
        IEnumerable<Wanted> arrays =
            from name in shape.Fields.Length == 0 ? shape.Arrays?.Order(StringComparer.Ordinal).ToArray() ?? [] : []
            select new Wanted($"--array {SafeText.Quote(name, 200)}", Hint: null, record =>
                NameRules.IsName(name) && record.Descendants(name).Any(element => element.Name == name)
            );
        _wanted = [.. fields, .. arrays];
    }

    /// <summary>What messages call each that is still missing.</summary>
    public string[] Names => [.. _wanted.Where(each => !each.IsFound).Select(each => each.Name)];

    /// <summary>What to tell the user of each.</summary>
    public IEnumerable<string> Messages =>
        from each in _wanted
        where !each.IsFound
        let hint = each.Hint ?? "'xmlevents stats' shows the paths that there are."
        select $"{each.Name} matched nothing in any record. {hint}";

    /// <summary>Takes all but these for found.</summary>
    public void KeepOnly(IReadOnlyCollection<string> names)
    {
        foreach (Wanted wanted in _wanted)
        {
            wanted.IsFound = !names.Contains(wanted.Name);
        }
    }

    public void LookIn(RecordNode record)
    {
        foreach (Wanted wanted in _wanted)
        {
            if (!wanted.IsFound && wanted.IsIn(record))
            {
                wanted.IsFound = true;
            }
        }
    }

    private sealed record Wanted(string Name, string? Hint, Func<RecordNode, bool> IsIn)
    {
        public bool IsFound { get; set; }
    }
}
