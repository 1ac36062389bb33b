using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace XmlEvents.Cli;

/// <summary>Guards the cells of CSV against spreadsheets, and notes what they cannot hold. Any thread may use it.</summary>
internal sealed partial class CsvRows(bool guardsFormulas)
{
    private static readonly SearchValues<byte> InNumber = SearchValues.Create("0123456789+-.eE"u8);

    private readonly Loss _guarded = new();
    private readonly Sameness _jointMeaning = new(new());

    /// <summary>Writes the row of the columns' names.</summary>
    public static void WriteHeader(string[] names, Stream output)
    {
        using var line = new LineBuffer(output);
        foreach ((int index, string name) in names.Index())
        {
            var cell = new CsvCell();
            cell.Add(Encoding.UTF8.GetBytes(name));
            cell.WriteTo(line, index, names.Length, isGuarded: false);
        }

        line.Send();
    }

    /// <summary>A column's name, which no spreadsheet would run.</summary>
    public string Guarded(string name) => NeedsGuard(Encoding.UTF8.GetBytes(name), isAlone: true) ? "'" + name : name;

    /// <summary>Notes what can be mistaken in a cell, and says whether it needs an apostrophe before it.</summary>
    public bool Inspect(string column, CsvCell cell, RecordNotes notes)
    {
        // A '|' can be mistaken only in a column that has it both between values and inside one.
        if (cell.Count > 1)
        {
            WatchMeaning(column, "between values", notes);
        }

        if (cell.HasJointInValue)
        {
            WatchMeaning(column, "inside a value", notes);
        }

        if (!NeedsGuard(cell.First, isAlone: cell.Count == 1))
        {
            return false;
        }

        if (_guarded.IsNews)
        {
            notes.Add(
                _guarded,
                $"The cell {SafeText.Quote(cell.Excerpt())} of the column {SafeText.Quote(column)} got an apostrophe "
                    + "before it, as does each that a spreadsheet would run as a formula. "
                    + "--no-formula-guard leaves them alone."
            );
        }

        return true;
    }

    [GeneratedRegex(@"\A[+-](?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?\z")]
    private static partial Regex SignedNumber();

    // A spreadsheet skips whitespace before the sign, and takes the full-width signs too.
    private static bool StartsWithSign(ReadOnlySpan<byte> text)
    {
        Rune first;
        do
        {
            Rune.DecodeFromUtf8(text, out first, out int length);
            text = text[length..];
        } while (Rune.IsWhiteSpace(first));

        return first.Value is '=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠';
    }

    private static bool IsSignedNumber(ReadOnlySpan<byte> text) =>
        !text.ContainsAnyExcept(InNumber) && SignedNumber().IsMatch(Encoding.UTF8.GetString(text));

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

    private bool NeedsGuard(ReadOnlySpan<byte> first, bool isAlone) =>
        guardsFormulas
        && (first is [(byte)'\t' or (byte)'\r', ..] || StartsWithSign(first))
        && !(isAlone && IsSignedNumber(first));
}
