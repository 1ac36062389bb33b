using System.Globalization;
using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Tar;

/// <summary>What pax headers and GNU's long names say about the file that follows them.</summary>
internal readonly record struct TarOverrides(string? Name, long? Size, bool IsSparse)
{
    /// <summary>Adds pax records, each of which is "length key=value\n".</summary>
    public TarOverrides With(ReadOnlySpan<byte> records)
    {
        TarOverrides result = this;
        while (records is [not 0, ..])
        {
            int space = records.IndexOf((byte)' ');
            if (
                space < 0
                || !int.TryParse(records[..space], NumberStyles.None, null, out int length)
                || length <= space + 1
                || length > records.Length
                || records[length - 1] != '\n'
                || records[..length].IndexOf((byte)'=') is not (> 0 and var equals)
            )
            {
                throw Unreadable();
            }

            result = result.With(TarHeader.Text(records[(space + 1)..equals]), records[(equals + 1)..(length - 1)]);
            records = records[length..];
        }

        return result;
    }

    private static Fault Unreadable() => ArchiveFaults.Damaged("tar", "a pax header cannot be read");

    private TarOverrides With(string key, ReadOnlySpan<byte> value) =>
        key switch
        {
            _ when value.IsEmpty => this,
            "path" when !IsSparse || Name is null => this with { Name = TarHeader.Text(value) },
            "size" => long.TryParse(value, NumberStyles.None, null, out long size)
                ? this with
                {
                    Size = size,
                }
                : throw Unreadable(),
            "GNU.sparse.name" => this with { Name = TarHeader.Text(value), IsSparse = true },
            _ => this with { IsSparse = IsSparse || key.StartsWith("GNU.sparse.", StringComparison.Ordinal) },
        };
}
