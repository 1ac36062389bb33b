using System.CommandLine;

namespace XmlEvents.Cli;

/// <summary>The flags that decide where records lie, which the commands that select records share.</summary>
internal sealed class RecordFlags
{
    private readonly Option<string> _select = new("--select")
    {
        HelpName = "PATH",
        Required = true,
        Description =
            "Which elements are records: item (the outermost, at any depth), /feed/item, /feed/*, a|b, {uri}item, "
            + "item[@type='x'].",
    };

    private readonly Option<bool> _many = Flag.ManyRoots();
    private readonly Option<bool> _skipBad = Flag.Switch(
        "--skip-bad",
        "Report a malformed or invalid record and go on with the next. The exit code is then 1."
    );
    private readonly Option<long?> _maxRecordSize = Flag.Number(
        "--max-record-size",
        "Bytes in one record (default 256M)."
    );
    private readonly Option<string?> _keep = Flag.Text(
        "--keep",
        "PATH",
        "Elements outside the records that XPath may reach from later ones, as ../title. Fields need no --keep."
    );
    private readonly Option<long?> _maxKeptSize = Flag.Number(
        "--max-kept-size",
        "Bytes of earlier children that one ancestor keeps (default 1M)."
    );
    private readonly ScannerFlags _scanner = new();

    public IEnumerable<Option> Own => [_select, _many, _skipBad, _maxRecordSize, _keep, _maxKeptSize];

    /// <summary>For a command that reads one root, and looks into no record.</summary>
    public IEnumerable<Option> OfOneDocument => [_select, _skipBad, _maxRecordSize];

    public IEnumerable<Option> Scanning => _scanner.All;

    /// <inheritdoc cref="ScannerFlags.Copying"/>
    public IEnumerable<Option> Copying => _scanner.Copying;

    public Option DefaultAttributes => _scanner.DefaultAttributes;

    public string Selector(ParseResult parsed) => parsed.GetRequiredValue(_select);

    /// <summary>The options. With --skip-bad, bad records go nowhere until the caller says where.</summary>
    public RecordOptions Read(ParseResult parsed, FileClaims claims)
    {
        var options = new RecordOptions
        {
            Scanner = _scanner.Read(parsed, claims),
            Many = parsed.GetValue(_many),
            OnBadRecord = parsed.GetValue(_skipBad) ? _ => { } : null,
            Keep = parsed.GetValue(_keep),
        };
        return options with
        {
            MaxRecordSize = (int?)parsed.GetValue(_maxRecordSize) ?? options.MaxRecordSize,
            MaxKeptSize = (int?)parsed.GetValue(_maxKeptSize) ?? options.MaxKeptSize,
        };
    }
}
