using System.Globalization;
using System.Text;

namespace XmlEvents.Cli;

/// <summary>
/// A hidden file that says how an unfinished output starts. Until a checkpoint counts some of the output's bytes,
/// nothing else tells the output from a source in the same folder.
/// </summary>
internal sealed class StartNote
{
    private const int LongestNote = 100;

    private readonly string _path;

    public StartNote(string role, ReservedName output, FileClaims claims)
    {
        _path = output.HiddenBeside(".xemade");
        claims.Owns($"the note of {role}", _path, FileOrigin.SideFile);
        DiskFile.CheckWritable(_path);
    }

    public bool Describes(DiskFile output) =>
        FileFacts.Of(_path) is { Kind: FileKind.Regular, Length: <= LongestNote }
        && File.ReadAllText(_path).Split(' ') is [var number, var hash]
        && long.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out long length)
        && length > 0
        && output.Holds(new(length, hash));

    /// <summary>Call it before these bytes are written, so that no kill leaves them without a note.</summary>
    public void Write(ReadOnlySpan<byte> start)
    {
        FileMark mark = DiskFile.MarkOfStart(start);
        Delete();
        using DiskFile note = DiskFile.Create(_path);
        note.Write(
            Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{mark.Length} {mark.TailHash}"))
        );
        note.Secure();
    }

    public void Delete() => File.Delete(_path);
}
