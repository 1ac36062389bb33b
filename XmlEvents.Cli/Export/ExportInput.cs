using System.Text;

namespace XmlEvents.Cli;

/// <summary>The records that a run of <c>records</c> reads: those of one source, or of a list.</summary>
internal sealed class ExportInput
{
    private readonly string _selector;
    private readonly XmlSource? _lone;
    private readonly SourceList? _list;

    public ExportInput(XmlSource source, string selector)
    {
        _lone = source;
        _selector = selector;
    }

    public ExportInput(SourceList list, string selector)
    {
        _lone = list.IsSingle ? list.Sources.Single() : null;
        _list = list.IsSingle ? null : list;
        _selector = selector;
    }

    /// <summary>Whether it is one source, whose fault the library throws even if it is told to skip bad ones.</summary>
    public bool IsLone => _lone is not null;

    /// <summary>What a progress bar is called.</summary>
    public string Title => _lone?.Name ?? "Sources";

    /// <summary>What a warning about all of it names as its source.</summary>
    public string Name => _lone?.Name ?? "<sources>";

    public IEnumerable<T> Read<T>(Func<RecordNode, T> project, RecordOptions options) =>
        _list is null
            ? XmlRecords.Read(_lone!, _selector, project, options)
            : XmlRecords.Read(_list.Sources, _selector, project, options);

    public long Count(RecordOptions options) =>
        _list is null
            ? XmlRecords.Count(_lone!, _selector, options)
            : XmlRecords.Count(_list.Sources, _selector, options);

    /// <summary>Fails if an output is one of the sources. Call it once all outputs are claimed.</summary>
    public void RefuseOverwriting() => _list?.RefuseOverwriting();

    /// <summary>A hash of the names in the list, or null for one source.</summary>
    public string? HashNames()
    {
        if (_list is null)
        {
            return null;
        }

        using var hash = new Sha256();
        foreach (XmlSource source in _list.Sources)
        {
            hash.Append(Encoding.UTF8.GetBytes($"{source.Name}\0"));
        }

        return Convert.ToHexStringLower(hash.Finish());
    }
}
