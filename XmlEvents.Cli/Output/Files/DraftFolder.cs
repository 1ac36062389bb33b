using System.Globalization;

namespace XmlEvents.Cli;

/// <summary>
/// The hidden folder where the files of a series wait for their names, and where the files that they replace wait
/// until all have one. Only the run that has reserved the series' pattern may use it.
/// </summary>
internal sealed class DraftFolder(string reserved)
{
    private const string NewSuffix = ".new";
    private const string OldSuffix = ".old";

    private readonly string _path = Path.Join(
        Path.GetDirectoryName(reserved),
        $".{Path.GetFileName(reserved)}.partial"
    );

    public string Draft(long number) => FileOf(number, NewSuffix);

    public string Replaced(long number) => FileOf(number, OldSuffix);

    /// <summary>Makes it, in place of what a killed run has left.</summary>
    public void Create(FileClaims claims)
    {
        if (new DirectoryInfo(_path).LinkTarget is not null || File.Exists(_path))
        {
            throw new IOException($"the folder for its drafts would replace {_path}.");
        }

        if (Directory.Exists(_path))
        {
            foreach (string file in OwnFiles())
            {
                claims.CheckReplaceable("the old draft", file);
            }

            Delete();
        }

        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(_path);
        }
        else
        {
            // A draft gets the permissions of the file that it replaces only when its name is known.
            Directory.CreateDirectory(_path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }

    /// <summary>It fails if the folder holds anything else.</summary>
    public void Delete()
    {
        foreach (string file in OwnFiles())
        {
            File.Delete(file);
        }

        Directory.Delete(_path);
    }

    private IEnumerable<string> OwnFiles() =>
        Directory.EnumerateFiles(_path).Where(file => Path.GetExtension(file) is NewSuffix or OldSuffix);

    private string FileOf(long number, string suffix) =>
        Path.Join(_path, number.ToString(CultureInfo.InvariantCulture) + suffix);
}
