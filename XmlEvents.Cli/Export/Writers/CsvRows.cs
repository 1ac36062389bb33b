using System.Text;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace XmlEvents.Cli;

/// <summary>Makes cells and rows of RFC 4180, and notes what they cannot hold. Any thread may use it.</summary>
internal sealed partial class CsvRows(bool guardsFormulas)
{
    private const string LineEnd = "\r\n";
    private const char Joint = '|';

    [ThreadStatic]
    private static (StringWriter Text, SepWriter Csv)? t_writer;

    private readonly Loss _guarded = new();
    private readonly Sameness _jointMeaning = new(new());

    /// <summary>A row of cells that <see cref="Cell"/> has made.</summary>
    public static byte[] Row(ReadOnlySpan<string> cells)
    {
        (StringWriter text, SepWriter csv) = t_writer ??= CreateWriter();
        text.GetStringBuilder().Clear();
        using (SepWriter.Row row = csv.NewRow())
        {
            for (int index = 0; index < cells.Length; index++)
            {
                row[index].Set(cells[index]);
            }
        }

        // Readers skip an empty line.
        return Encoding.UTF8.GetBytes(text.ToString() is not LineEnd and var line ? line : "\"\"" + LineEnd);
    }

    /// <summary>The row of the names that the user gave.</summary>
    public byte[] Header(IEnumerable<string> names) => Row([.. names.Select(Guarded)]);

    /// <summary>A column's name, which no spreadsheet would run.</summary>
    public string Guarded(string name) => NeedsGuard(name) ? "'" + name : name;

    /// <summary>The values of a column in one record, joined by '|' and guarded.</summary>
    public string Cell(string column, List<string?> values, RecordNotes notes)
    {
        string cell = values.Count == 1 ? values[0] ?? "" : string.Join(Joint, values);
        if (cell.Contains(Joint))
        {
            WatchJoints(column, cell, values.Count, notes);
        }

        if (!NeedsGuard(cell))
        {
            return cell;
        }

        if (_guarded.IsNews)
        {
            notes.Add(
                _guarded,
                $"The cell {SafeText.Quote(cell)} of the column {SafeText.Quote(column)} got an apostrophe before it, "
                    + "as does each that a spreadsheet would run as a formula. --no-formula-guard leaves them alone."
            );
        }

        return "'" + cell;
    }

    // A spreadsheet skips whitespace before the sign, and takes the full-width signs too.
    [GeneratedRegex(@"\A(?:[\t\r]|\s*[=+\-@＝＋－＠])")]
    private static partial Regex Formula();

    [GeneratedRegex(@"\A[+-](?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?\z")]
    private static partial Regex SignedNumber();

    private static (StringWriter, SepWriter) CreateWriter()
    {
        var text = new StringWriter { NewLine = LineEnd };
        return (
            text,
            new Sep(',')
                .Writer(options => options with { WriteHeader = false, Escape = true, DisableColCountCheck = true })
                .To(text)
        );
    }

    /// <summary>A '|' can be mistaken only in a column that has it both between values and inside one.</summary>
    private void WatchJoints(string column, string cell, int valueCount, RecordNotes notes)
    {
        if (valueCount > 1)
        {
            WatchMeaning(column, "between values", notes);
        }

        if (cell.AsSpan().Count(Joint) >= valueCount)
        {
            WatchMeaning(column, "inside a value", notes);
        }
    }

    private void WatchMeaning(string column, string meaning, RecordNotes notes)
    {
        if (_jointMeaning.MayDiffer(column, meaning))
        {
            _jointMeaning.Compare(column, meaning, at: null, notes, first =>
                $"The column {SafeText.Quote(column)} has '|' both {first} and {meaning}. "
                + "--format jsonl keeps values apart."
            );
        }
    }

    private bool NeedsGuard(string cell) =>
        guardsFormulas
        && cell.Length > 0
        && !char.IsLetterOrDigit(cell[0])
        && Formula().IsMatch(cell)
        && !SignedNumber().IsMatch(cell);
}
