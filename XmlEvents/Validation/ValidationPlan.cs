using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Reader;
using XmlEvents.Validation.Xsd;
using XmlEvents.Validation.Xsd.Loading;

namespace XmlEvents.Validation;

/// <summary>What a scan validates against, and what becomes of the problems.</summary>
internal sealed record ValidationPlan : ParsePlan
{
    /// <summary>Gives the schemas, when the root's hints are known. Null if there is no schema validation.</summary>
    public Func<SchemaHints, Fetcher, CompiledSchema>? Schemas { get; init; }

    /// <summary>
    /// With both kinds on: each applies if the document asks for it, by a DTD that declares elements or by hints, and
    /// one must.
    /// </summary>
    public bool FollowsDocument { get; init; }

    /// <summary>
    /// Whether schemas apply only to the elements that a sink picks, by <see cref="XsdValidator.Begin"/>.
    /// </summary>
    public bool ChecksRecordsOnly { get; init; }

    /// <summary>Receives each problem, with a path that has positions. If null, the first problem is thrown.</summary>
    public ProblemList? Problems { get; init; }

    public override bool HasSchemas => Schemas is not null;

    public bool ChecksAnything => ChecksDtd || HasSchemas;

    public static ValidationPlan For(ScannerOptions options)
    {
        CompiledSchema? named = null;
        var once = new Lock();
        CompiledSchema Load(SchemaHints hints, Fetcher fetcher)
        {
            lock (once)
            {
                return options.SchemaLocations.Count > 0
                    ? named ??= SchemaLoader.Load(options.SchemaLocations, fetcher)
                    : SchemaLoader.Load(hints, fetcher);
            }
        }

        return new()
        {
            ChecksDtd = options.Validation == ValidationMode.Dtd,
            Schemas = options.Validation == ValidationMode.Schema ? Load : null,
        };
    }
}
