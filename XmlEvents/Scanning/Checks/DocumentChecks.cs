using System.Xml.Schema;

namespace XmlEvents;

/// <summary>Chooses and runs, for one scanner, the checks that a validation plan asks for.</summary>
internal sealed class DocumentChecks
{
    private readonly ScanJob _job;
    private readonly ScanCursor _cursor;
    private readonly ScannerDtd _dtd;
    private SchemaHints _hints;

    // The latest hints below the root that were judged, since every record may repeat them.
    private SchemaHints _innerHints;

    /// <param name="job">The input, with its plan.</param>
    /// <param name="cursor">Where the scanner is.</param>
    /// <param name="dtd">Its DTD.</param>
    /// <param name="seesWholeDocument">Whether it reads from the start to the end, as a DTD's check must.</param>
    public DocumentChecks(ScanJob job, ScanCursor cursor, ScannerDtd dtd, bool seesWholeDocument)
    {
        _job = job;
        _cursor = cursor;
        _dtd = dtd;
        Problems = new(cursor, job.Validation.Problems);
        DtdCheck = job.Validation.ChecksDtd && seesWholeDocument ? new(cursor, dtd, Problems) : null;
    }

    public ProblemReporter Problems { get; }

    public DtdCheck? DtdCheck { get; }

    /// <summary>Null until a root has schemas.</summary>
    public SchemaCheck? SchemaCheck { get; private set; }

    public bool IsOn => DtdCheck is not null || _job.Validation.Schemas is not null;

    /// <summary>Checks the element that has just started.</summary>
    public void StartElement()
    {
        bool checksSchema = _cursor.Open.Depth == 1 && ChooseChecks();
        if (_cursor.Open.Depth > 1 && _job.Validation.Schemas is not null && MayHaveHints())
        {
            JudgeInnerHints();
        }

        DtdCheck?.StartElement();
        if (checksSchema && !_job.Validation.ChecksRecordsOnly)
        {
            SchemaCheck!.Begin(null);
        }
        else if (SchemaCheck is { IsActive: true })
        {
            SchemaCheck.StartElement();
        }
    }

    /// <summary>Checks the element that is at its end.</summary>
    public void EndElement()
    {
        DtdCheck?.EndElement();
        if (SchemaCheck is { IsActive: true })
        {
            SchemaCheck.EndElement();
        }
    }

    /// <summary>Forgets a record whose end will never be read.</summary>
    public void Abandon()
    {
        if (SchemaCheck is not null)
        {
            SchemaCheck = NewSchemaCheck(SchemaCheck.Schema);
        }
    }

    /// <summary>Decides, at a root, what it is validated against; true if that includes schemas.</summary>
    private bool ChooseChecks()
    {
        ValidationPlan plan = _job.Validation;
        Dtd? dtd = _dtd.Dtd;
        SchemaHints hints = plan.Schemas is null ? default : FindHints();
        if (plan.FollowsDocument && hints.IsEmpty && (dtd is not { IsReal: true } || _job.Options.IgnoreDtd))
        {
            const string Message =
                "There is nothing to validate against: no DOCTYPE and no schema location. Name a schema (--schema) "
                + "or a DTD (--dtd), or check well-formedness alone (--validation off).";
            throw _cursor.ErrorAt(new(XmlErrorCode.NoSchema, Message), _cursor.Open.Top.Place);
        }

        // Beside schema hints, a DTD that only declares entities is not meant to be validated against.
        if (!plan.FollowsDocument || hints.IsEmpty || dtd is { DeclaresContent: true })
        {
            DtdCheck?.Begin();
        }

        if (plan.Schemas is null || (plan.FollowsDocument && hints.IsEmpty))
        {
            return false;
        }

        if (SchemaCheck is null || hints != _hints)
        {
            _job.Context.Place = _cursor.Open.Top.Place;
            SchemaCheck = NewSchemaCheck(plan.Schemas(hints, _job.Fetcher));
            _hints = hints;
            _innerHints = default;
        }

        return true;
    }

    private bool MayHaveHints()
    {
        for (int index = 0; index < _cursor.Attributes.CountWithDefaults; index++)
        {
            if (_cursor.Attributes.WrittenNameAt(index).EndsWith("chemaLocation", StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    private void JudgeInnerHints()
    {
        const string Message =
            "Schema hints below the root are not followed, so nothing is checked against this one's schema. "
            + "Name all the schemas on the root, or with SchemaLocations (--schema).";
        SchemaHints hints = FindHints();
        if (hints != _innerHints && hints.GoBeyond(SchemaCheck?.Schema, _hints) && _job.IsFirstUnfollowedHint())
        {
            _job.Context.Warn(_cursor.ProblemAt(XmlErrorCode.Unchecked, Message, _cursor.Open.Top.Place));
        }

        _innerHints = hints;
    }

    private SchemaHints FindHints() =>
        new(
            _cursor.Attributes.FindWithDefaults($"{{{XmlSchema.InstanceNamespace}}}schemaLocation"),
            _cursor.Attributes.FindWithDefaults($"{{{XmlSchema.InstanceNamespace}}}noNamespaceSchemaLocation")
        );

    private SchemaCheck NewSchemaCheck(CompiledSchema schema) =>
        new(_cursor, Problems, schema, _job.Validation.ChecksRecordsOnly)
        {
            IsUnparsedEntity = name =>
                _dtd.Dtd is { } dtd && (dtd.LacksParts || _job.Options.IgnoreDtd || dtd.IsUnparsedEntity(name)),
        };
}
