using System.Globalization;

namespace XmlEvents.Cli;

/// <summary>The names of a series of files: a path with {n} for a number from 1.</summary>
internal sealed class NamePattern
{
    private const string Slot = "{n}";
    private const int LeastDigits = 4;

    private readonly string _before;
    private readonly string _after;

    /// <param name="role">What messages call it, such as its flag.</param>
    /// <param name="text">The pattern.</param>
    /// <exception cref="UsageException">It is no pattern.</exception>
    public NamePattern(string role, string text)
    {
        string[] parts = text.Split(Slot);
        UsageException.Require(
            parts.Length == 2 && Path.GetFileName(text).Contains(Slot, StringComparison.Ordinal),
            $"{role} needs {Slot} once, in the name of the file, as in 'part-{Slot}.xml'."
        );
        Role = role;
        Text = text;
        _before = parts[0];
        _after = parts[1];
    }

    public string Role { get; }

    public string Text { get; }

    public string Folder => Path.GetDirectoryName(Path.GetFullPath(Text))!;

    /// <summary>The numbers of a series have one width, so that its names sort as plain strings.</summary>
    public string Name(long number, long count)
    {
        int digits = Math.Max(LeastDigits, count.ToString(CultureInfo.InvariantCulture).Length);
        return _before + number.ToString(CultureInfo.InvariantCulture).PadLeft(digits, '0') + _after;
    }

    /// <summary>The files that fit the pattern and are not of a series of so many.</summary>
    public IEnumerable<string> Others(long count)
    {
        string start = Path.GetFileName(_before);
        var listing = new EnumerationOptions { AttributesToSkip = FileAttributes.None };
        foreach (string path in Directory.EnumerateFiles(Folder, "*", listing))
        {
            string name = Path.GetFileName(path);
            if (
                name.Length > start.Length + _after.Length
                && name.StartsWith(start, StringComparison.Ordinal)
                && name.EndsWith(_after, StringComparison.Ordinal)
                && name[start.Length..^_after.Length] is var digits
                && long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long number)
                && (number < 1 || number > count || Name(number, count) != _before + digits + _after)
            )
            {
                yield return _before + digits + _after;
            }
        }
    }
}
