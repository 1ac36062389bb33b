using XmlEvents.Query;
using XmlEvents.Validation;
using XmlEvents.Validation.Xsd;

namespace XmlEvents.Records;

/// <summary>What a call asks for, with the schemas and the DTDs that all its documents share.</summary>
internal sealed class RecordQuery
{
    public const string NeedsWholeDocument =
        "DTD validation needs the whole document, once. "
        + "With Validation Off (--validation off), the DTD still supplies the entities of a document with a DOCTYPE.";

    /// <exception cref="XmlScanException">The selector cannot be understood.</exception>
    /// <exception cref="ArgumentException">The options do not go together.</exception>
    public RecordQuery(string selector, RecordOptions? options)
        : this(SelectorParser.Parse(selector), options) { }

    /// <exception cref="ArgumentException">The options do not go together.</exception>
    public RecordQuery(Selector selector, RecordOptions? options)
    {
        Options = options ??= RecordOptions.Default;
        bool checksDtd = options.Scanner.Validation == ValidationMode.Dtd;
        ScannerOptions.Refuse(checksDtd && options.Many, "Many (--many)", NeedsWholeDocument);
        ScannerOptions.Refuse(checksDtd && options.Skim, "Skim (--skim)", NeedsWholeDocument);
        ScannerOptions.Refuse(
            checksDtd && options.OnBadRecord is not null,
            "OnBadRecord (--skip-bad)",
            NeedsWholeDocument
        );
        ScannerOptions.Refuse(checksDtd && options.Resume is not null, "Resume (--checkpoint)", NeedsWholeDocument);
        ScannerOptions.Refuse(checksDtd && options.Part is not null, "Part (--plan)", NeedsWholeDocument);
        Selector = selector;
        Keep = KeepRule.For(options.Keep, options.KeepFor);
    }

    public Selector Selector { get; }

    /// <summary>What the records' ancestors keep, if anything is asked of them.</summary>
    public KeepRule? Keep { get; }

    public RecordOptions Options { get; }

    /// <summary>A new plan for each reading, since files may change between two.</summary>
    public ValidationPlan PlanValidation()
    {
        ValidationPlan plan = ValidationPlan.For(Options.Scanner) with { Dtds = new(new()) };

        // Every worker meets the root's hints again, and so may every document.
        bool followsHints = plan.Schemas is not null && Options.Scanner.SchemaLocations.Count == 0;
        return plan with
        {
            ChecksRecordsOnly = plan.Schemas is not null,
            Schemas = followsHints ? new SchemaCache().Get : plan.Schemas,
        };
    }
}
