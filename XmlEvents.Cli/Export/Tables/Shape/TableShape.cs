using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>What one record shows of a path, if the records before it may not have.</summary>
/// <param name="Written">The last name in the path, as it was written.</param>
/// <param name="Facts">Those of its values in the record.</param>
/// <param name="Misfit">The first value that does not fit its type and why not, as sentences; or null.</param>
internal readonly record struct Sighting(string Written, PathFacts Facts, string? Misfit);

/// <summary>
/// The paths that the records have, and what is known of each. Workers compare a record with it, and hand on only what
/// is news. That is admitted in the order of the records, so the shape is the same on any number of threads.
/// </summary>
internal sealed class TableShape
{
    public const string TextName = "#text";

    private readonly ExportShape _asked;

    // The first record in which each path has a zone other than UTC, and the first in which it is bare.
    private readonly OrderedDictionary<TablePath, XmlProblem> _offsets = [];
    private readonly OrderedDictionary<TablePath, XmlProblem> _bare = [];
    private int _ids;
    private int _found;

    public TableShape(ExportShape asked)
    {
        _asked = asked;
        Record = new(this, null, PathRole.Element, TextName) { Step = TextName, Facts = new(Traits.Seen) };
        Fields = [.. asked.Fields.Select(AddField)];
        Source = Fields is [] && asked.SourceField is { } name ? Add(PathRole.Source, name) : null;
    }

    public TablePath Record { get; }

    /// <summary>A path for each field. Empty if the paths are found in the records.</summary>
    public TablePath[] Fields { get; }

    /// <summary>That of --source-field, unless it is among the fields.</summary>
    public TablePath? Source { get; }

    /// <summary>One more than the greatest id.</summary>
    public int IdCount => _ids;

    public int MostPaths => _asked.MaxPaths;

    public int NewId() => Interlocked.Increment(ref _ids) - 1;

    /// <param name="news">Each path after its parent.</param>
    /// <param name="at">A warning at the record, without its message.</param>
    /// <param name="warnings">Told of what the news costs a typed column.</param>
    public void Admit(OrderedDictionary<TablePath, Sighting> news, Lazy<XmlProblem> at, ExportWarnings warnings)
    {
        foreach ((TablePath path, Sighting sighting) in news)
        {
            if (!path.Facts.Has(Traits.Seen))
            {
                AdmitPath(path, sighting.Written, at);
            }

            AdmitValues(path, sighting, at, warnings);
        }
    }

    /// <summary>Says what only the last record has shown to be lost.</summary>
    public void Finish(ExportWarnings warnings)
    {
        var zones = new Loss();
        foreach (
            (TablePath path, XmlProblem at) in _offsets.Where(each => ColumnType.Of(each.Key.Facts).WhyText is null)
        )
        {
            string message =
                $"The times of the column {SafeText.Quote(path.Name, 200)} are written as the same instants in UTC, "
                + "since Parquet holds no zone. Without --schema they stay text.";
            warnings.Say(zones, at with { Message = message });
        }

        var presence = new Loss();
        foreach ((TablePath path, XmlProblem at) in _bare.Where(each => LeavesNoTrace(each.Key)))
        {
            string message =
                $"An empty {SafeText.Quote(path.Name, 200)} is written as if it were missing, since only what is in "
                + "it has columns. --stable tells the two apart.";
            warnings.Say(presence, at with { Message = message });
        }
    }

    public XmlScanException TooManyPaths(XmlProblem at) =>
        new(
            at with
            {
                Code = XmlErrorCode.LimitExceeded,
                Message =
                    $"The records have more than {SafeText.Number(MostPaths)} distinct paths, and each would be a "
                    + "column or a key. Name those that you need with --field, or raise --max-paths.",
            }
        );

    /// <summary>Whether an empty element has neither a row, nor a column, nor a place in a list.</summary>
    private static bool LeavesNoTrace(TablePath path) =>
        path.Parent is not null
        && path.Admitted.Count > 0
        && !path.Facts.Has(Traits.HasText)
        && !path.Facts.Has(Traits.Repeats);

    private TablePath Add(PathRole role, string name)
    {
        var path = new TablePath(this, Record, role, name) { Step = name, Facts = new(Traits.Seen | Traits.HasText) };
        Record.Admitted.Add(path);
        return path;
    }

    private TablePath AddField(Field field)
    {
        TablePath path = Add(PathRole.Field, field.Name);
        path.Facts = path.Facts.With(ListTrait(field.Name));
        if (field.Type != FieldType.Text)
        {
            ValueKind kind = field.Type == FieldType.Number ? ValueKind.Double : ValueKind.Boolean;
            path.Facts = path.Facts.With(PathFacts.Of(kind));
        }

        return path;
    }

    private Traits ListTrait(string name) => _asked.Arrays?.Contains(name) == true ? Traits.Repeats : Traits.None;

    private void AdmitPath(TablePath path, string written, Lazy<XmlProblem> at)
    {
        if (++_found > MostPaths)
        {
            throw TooManyPaths(at.Value);
        }

        bool isAttribute = path.Role == PathRole.Attribute;
        path.Step = isAttribute ? "@" + written : written;
        path.Facts = new(isAttribute ? Traits.None : ListTrait(written));
        path.Parent!.Admitted.Add(path);
        if (Source is not null && path.Name == Source.Step)
        {
            throw new UsageException(
                $"The record at line {at.Value.Line} of {at.Value.SourceName} has a "
                    + $"{SafeText.Quote(Source.Step)} of its own. "
                    + "Give --source-field another name, such as '#source'."
            );
        }
    }

    private void AdmitValues(TablePath path, Sighting sighting, Lazy<XmlProblem> at, ExportWarnings warnings)
    {
        bool wasTyped = ColumnType.Of(path.Facts).WhyText is null;
        path.Facts = path.Facts.With(sighting.Facts);
        string? whyText = ColumnType.Of(path.Facts).WhyText;
        if (wasTyped && whyText is not null)
        {
            string message =
                $"The column {SafeText.Quote(path.Name, 200)} is written as text, so that no value changes. "
                + (sighting.Misfit ?? whyText);
            warnings.Say(at.Value with { Message = message });
        }

        if (path.Facts.Has(Traits.Offset) && !_offsets.ContainsKey(path))
        {
            _offsets.Add(path, at.Value);
        }

        if (path.Facts.Has(Traits.Bare) && !_asked.IsStable && !_bare.ContainsKey(path))
        {
            _bare.Add(path, at.Value);
        }
    }
}
