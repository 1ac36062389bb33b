using XmlEvents.Input;
using XmlEvents.Input.Encodings;
using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Dtds;

namespace XmlEvents.Parsing.Reader;

/// <summary>What all the scanners of one input share. Any of their threads may use it.</summary>
internal sealed class ScanJob
{
    private readonly Lock _lock = new();
    private readonly Uri? _address;
    private readonly XmlSource? _source;
    private Dtd? _latestDtd;
    private DtdBatch? _dtds;
    private bool _hasUnfollowedHint;

    /// <param name="context">The scan's options and warnings.</param>
    /// <param name="source">The document, or null for pushed bytes.</param>
    /// <param name="input">The opened document, or null for pushed bytes.</param>
    /// <param name="plan">What validation asks of the parser, if there is any.</param>
    public ScanJob(ScanContext context, XmlSource? source, CleanInput? input, ParsePlan? plan = null)
    {
        Context = context;
        Input = input;
        _source = source;
        Repairs = input?.Repairs ?? new();
        _address = input?.Location ?? source?.Location;
        BaseUri = ResourceLocator.BaseAddress(Options) ?? _address;
        Encoding = input?.Encoding ?? InputEncoding.Default with { ChosenBy = InputEncoding.Origin.Protocol };
        Plan = plan ?? ParsePlan.None;
        if (Options.SchemaLocations.Count > 0 && Options.Validation != ValidationMode.Schema)
        {
            const string Message =
                "SchemaLocations (--schema) is set, and Validation is not Schema, so nothing is checked against them.";
            context.Warn(XmlErrorCode.Unchecked, Message);
        }
    }

    public ScanContext Context { get; }

    public ScannerOptions Options => Context.Options;

    public CleanInput? Input { get; }

    public InputEncoding Encoding { get; }

    public Uri? BaseUri { get; }

    public ParsePlan Plan { get; }

    /// <summary>Whether anybody looks at the attributes that a DTD gives by default.</summary>
    public bool WantsDefaults => Options.DefaultAttributes || Plan.HasSchemas;

    public RepairLog Repairs { get; }

    public Fetcher Fetcher
    {
        get
        {
            lock (_lock)
            {
                return field ??= new(Context, _address, _source);
            }
        }
    }

    /// <summary>Whether a document without a DOCTYPE is given one.</summary>
    public bool SuppliesDtd => (Options.DoctypeDtd is not null && Plan.ChecksDtd) || Options.Rules is not null;

    /// <summary>
    /// The DTD of a DOCTYPE, or the one supplied for a document that has none. Workers that replay a prolog get the
    /// same object.
    /// </summary>
    public Dtd GetDtd(string? doctype, Place place)
    {
        lock (_lock)
        {
            if (_latestDtd is null || _latestDtd.Written != doctype)
            {
                _latestDtd = ReadDtd(doctype, place);
            }

            return _latestDtd;
        }
    }

    /// <summary>True for one caller, so that a document gets one warning however many scanners read it.</summary>
    public bool IsFirstUnfollowedHint() => !Interlocked.Exchange(ref _hasUnfollowedHint, true);

    private Dtd ReadDtd(string? doctype, Place place)
    {
        Context.Place = place;
        _dtds ??= Plan.Dtds ?? new(new());
        var files = new DtdFiles(Fetcher, _dtds, Plan.ChecksDtd, place);
        Dtd dtd = new DtdLoader(Context, files, _dtds).Read(doctype, place, Plan.ChecksDtd, Plan.OverridesDtd);
        if (Options.Rules is { } store)
        {
            new RuleRecorder(this, dtd).AddTo(store);
        }

        return dtd;
    }
}
