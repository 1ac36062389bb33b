using System.Xml.Schema;
using XmlEvents.Parsing;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Rows;
using XmlEvents.Validation.Dtds;
using XmlEvents.Validation.Xsd;

namespace XmlEvents.Validation;

/// <summary>Chooses the validators that a plan asks for, at each root, and tells them of one reader's rows.</summary>
/// <param name="job">The input.</param>
/// <param name="plan">What it is validated against.</param>
/// <param name="cursor">Where the reader is.</param>
internal sealed class Validators(ScanJob job, ValidationPlan plan, RowCursor cursor) : IValidator
{
    private readonly OpenNamespaces? _namespaces = plan.HasSchemas ? new(cursor) : null;
    private IValidator[] _chosen = [];
    private SchemaHints _hints;

    // The latest hints below the root that were judged, since every record may repeat them.
    private SchemaHints _innerHints;
    private Dtd? _dtd;
    private bool _isStandalone;

    public ProblemReporter Problems { get; } = new(cursor, plan.Problems);

    /// <summary>Null until a root has schemas.</summary>
    public XsdValidator? Xsd { get; private set; }

    /// <inheritdoc cref="RowTarget.UseDtd"/>
    public void UseDtd(Dtd dtd, bool isStandalone)
    {
        _dtd = dtd;
        _isStandalone = isStandalone;
    }

    public void StartElement()
    {
        // Declarations and hints are attributes in a namespace, and most elements have none.
        bool isQualified = _namespaces is not null && cursor.Attributes.HasNamespaces();
        if (isQualified)
        {
            _namespaces!.StartElement();
        }

        if (cursor.Depth == 1)
        {
            _chosen = [.. Choose()];
        }
        else if (isQualified)
        {
            JudgeInnerHints();
        }

        foreach (IValidator validator in _chosen)
        {
            validator.StartElement();
        }
    }

    public void Text(ReadOnlySpan<byte> text, bool isEscaped)
    {
        foreach (IValidator validator in _chosen)
        {
            validator.Text(text, isEscaped);
        }
    }

    public void Markup()
    {
        foreach (IValidator validator in _chosen)
        {
            validator.Markup();
        }
    }

    public void EndElement()
    {
        foreach (IValidator validator in _chosen)
        {
            validator.EndElement();
        }

        _namespaces?.CloseDownTo(cursor.Depth - 1);
    }

    /// <summary>Forgets a record whose end will never be read, below a depth.</summary>
    public void Abandon(int depth)
    {
        _namespaces?.CloseDownTo(depth);
        Xsd?.Abandon();
    }

    /// <summary>Decides, at a root, what it is validated against.</summary>
    private IEnumerable<IValidator> Choose()
    {
        SchemaHints hints = plan.Schemas is null ? default : FindHints();
        if (plan.FollowsDocument && hints.IsEmpty && (_dtd is not { IsReal: true } || job.Options.IgnoreDtd))
        {
            const string Message =
                "There is nothing to validate against: no DOCTYPE and no schema location. Name a schema (--schema) "
                + "or a DTD (--dtd), or check well-formedness alone (--validation off).";
            throw cursor.ErrorAt(new(XmlErrorCode.NoSchema, Message), cursor.Place);
        }

        // Beside schema hints, a DTD that only declares entities is not meant to be validated against.
        if (
            plan.ChecksDtd
            && (!plan.FollowsDocument || hints.IsEmpty || _dtd is { DeclaresContent: true })
            && DtdValidator.Begin(cursor, _dtd, _isStandalone, Problems) is { } dtdValidator
        )
        {
            yield return dtdValidator;
        }

        if (plan.Schemas is null || (plan.FollowsDocument && hints.IsEmpty))
        {
            yield break;
        }

        if (Xsd is null || hints != _hints)
        {
            job.Context.Place = cursor.Place;
            Xsd = new(cursor, _namespaces!.InForce, Problems, plan.Schemas(hints, job.Fetcher), plan.ChecksRecordsOnly)
            {
                IsUnparsedEntity = name =>
                    _dtd is { } dtd && (dtd.LacksParts || job.Options.IgnoreDtd || dtd.IsUnparsedEntity(name)),
            };
            _hints = hints;
            _innerHints = default;
        }

        yield return Xsd;
    }

    private void JudgeInnerHints()
    {
        const string Message =
            "Schema hints below the root are not followed, so nothing is checked against this one's schema. "
            + "Name all the schemas on the root, or with SchemaLocations (--schema).";
        SchemaHints hints = FindHints();
        if (
            !hints.IsEmpty
            && hints != _innerHints
            && hints.GoBeyond(Xsd?.Schema, _hints)
            && job.IsFirstUnfollowedHint()
        )
        {
            job.Context.Warn(cursor.ProblemAt(XmlErrorCode.Unchecked, Message, cursor.Place));
        }

        _innerHints = hints.IsEmpty ? _innerHints : hints;
    }

    private SchemaHints FindHints() =>
        new(
            cursor.Attributes.FindWithDefaults($"{{{XmlSchema.InstanceNamespace}}}schemaLocation"),
            cursor.Attributes.FindWithDefaults($"{{{XmlSchema.InstanceNamespace}}}noNamespaceSchemaLocation")
        );
}
