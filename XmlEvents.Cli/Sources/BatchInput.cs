using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace XmlEvents.Cli;

/// <summary>
/// The files of a validation batch, from the arguments and the list, and which of them are this run's share.
/// </summary>
internal sealed class BatchInput
{
    private readonly string[] _paths;
    private readonly string? _list;
    private readonly (uint Number, uint Count) _part;
    private readonly FileClaims _claims;

    public BatchInput(string[] paths, string? list, string? part, FileClaims claims)
    {
        _claims = claims;
        _paths = paths;
        _list = list;
        _part = part is null ? (1, 1) : ParsePart(part);
        if (paths.Length == 0 && list is null)
        {
            throw new UsageException(
                "Name the files to validate, or a list of them with --list. See 'xmlevents validate --help'."
            );
        }

        if (paths.Append(list).Count(path => path == "-") > 1)
        {
            throw new UsageException("Standard input can be read only once.");
        }

        if (list is not (null or "-") && !File.Exists(list))
        {
            throw new UsageException(
                SourceName.EncodingFault(list) is { } fault
                    ? $"The list '{list}' cannot be read: {fault}"
                    : $"The list '{list}' does not exist."
            );
        }
    }

    /// <summary>The files of all shares, found as they are needed.</summary>
    public IEnumerable<FoundSource> All =>
        _paths.SelectMany(path => SourceSearch.Expand(path, _claims.Written.Has)).Concat(Listed());

    private bool CanListTwice => _list is null || !SourceName.IsLive(_list);

    /// <summary>Refuses a report that goes to one of the batch's files, before any of it is written.</summary>
    public void Claim()
    {
        foreach (string name in _paths.Append(_list ?? ""))
        {
            SourceName.Claim(name, _claims);
        }

        // This takes a pass of its own, so it is made only if the report goes to a file that holds something.
        IEnumerable<FoundSource> searched = _paths.SelectMany(path => SourceSearch.Expand(path, _ => false));
        _claims.Written.RefuseAmong(
            searched.Concat(CanListTwice ? Listed() : []).Select(found => SourceName.PathOf(found.Name) ?? "")
        );
    }

    /// <summary>Whether the file or the member with this name is in the share.</summary>
    public bool Takes(string name) =>
        _part.Count == 1
        || BinaryPrimitives.ReadUInt64BigEndian(
            Sha256.Of(Encoding.UTF8.GetBytes(name.Replace(Path.DirectorySeparatorChar, '/')))
        ) % _part.Count
            == _part.Number % _part.Count;

    /// <summary>How many files the share has, or null if the list cannot be read twice.</summary>
    public long? TryCount() => CanListTwice ? All.LongCount(found => Takes(found.Name)) : null;

    private static (uint, uint) ParsePart(string part) =>
        part.Split('/') is [var k, var n]
        && uint.TryParse(k, CultureInfo.InvariantCulture, out uint number)
        && uint.TryParse(n, CultureInfo.InvariantCulture, out uint count)
        && count >= 1
        && number <= count
            ? (number, count)
            : throw new UsageException($"--part takes K/N with K from 0 to N, such as 3/8, not '{part}'.");

    /// <summary>A list that <c>find</c> makes may name the report. A piped one is checked as it is read.</summary>
    private bool IsMadeByThisJob(string listed)
    {
        string path = SourceName.PathOf(listed) ?? "";
        _claims.Written.RefuseAmong([path]);
        return _claims.Written.Has(path);
    }

    private IEnumerable<FoundSource> Listed()
    {
        if (_list is null)
        {
            yield break;
        }

        using var lines = new StreamReader(_list == "-" ? StandardStream.OpenInput() : File.OpenRead(_list));
        bool isEmpty = true;
        while (lines.ReadLine() is { } line)
        {
            string[] fields = line.Split('\t', 2);
            if (!string.IsNullOrWhiteSpace(line) && !IsMadeByThisJob(fields[0]))
            {
                isEmpty = false;
                string? schema = fields is [_, [_, ..] named] ? named : null;
                _claims.Reads("the schema", schema ?? "");
                yield return new(fields[0], schema);
            }
        }

        if (isEmpty && _paths.Length == 0)
        {
            yield return new(_list, Failure: "the list names no file, so nothing was checked.");
        }
    }
}
