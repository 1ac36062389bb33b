using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds;

/// <summary>Loads the files of one document's DTD, and decides which of them it may go without.</summary>
/// <param name="fetcher">The document's.</param>
/// <param name="batch">What other documents have loaded.</param>
/// <param name="isValidating">Whether all of the DTD is needed.</param>
/// <param name="place">The DOCTYPE's, for warnings.</param>
internal sealed class DtdFiles(Fetcher fetcher, DtdBatch batch, bool isValidating, Place place)
{
    public Trust DocumentTrust => fetcher.Document.Trust;

    /// <summary>
    /// Whether a request gets the same answer for every document. A callback of the caller's may give each its own.
    /// </summary>
    public bool AreAnswersShared { get; } =
        fetcher.Context.Options.Fetch is null or { HasSingleTarget: true, Target: XmlCatalog or HttpFetcher };

    public bool WentWithout { get; private set; }

    private string? CallersDtd => fetcher.Context.Options.DoctypeDtd;

    public static Fault NotFetched(FetchKind kind, string systemId) =>
        new(
            XmlErrorCode.FetchRefused,
            $"The {Fetcher.Describe(kind, systemId)} was not loaded: the Fetch callback answered NotFetched."
        );

    /// <summary>
    /// The DOCTYPE's external subset or, if that cannot be had, the caller's DTD. Null to go without.
    /// </summary>
    public Resource? LoadSubset(ExternalIdentifier subset)
    {
        try
        {
            return subset.SystemId is ""
                ? null
                : Load(FetchKind.Dtd, subset, fetcher.Document) ?? throw NotFetched(FetchKind.Dtd, subset.SystemId!);
        }
        catch (Fault fault) when (fault.Code is XmlErrorCode.FetchFailed or XmlErrorCode.FetchRefused)
        {
            return CallersDtd is null ? GoWithout(fault) : LoadCallersDtd();
        }
    }

    public Resource? LoadCallersDtd()
    {
        string location = CallersDtd!;
        Resource? LoadIt() => fetcher.LoadNamedByCaller(FetchKind.Dtd, location);
        try
        {
            // A relative path is tried beside each document.
            bool isShared =
                AreAnswersShared && (Path.IsPathRooted(location) || FileUri.AsAddress(location) is not null);
            return (
                isShared ? batch.Load(new(new(FetchKind.Dtd, location, null, null), Trust.Caller), LoadIt) : LoadIt()
            ) ?? GoWithout(NotFetched(FetchKind.Dtd, location));
        }
        catch (Fault fault) when (fault.Code == XmlErrorCode.FetchFailed)
        {
            throw fault.As(XmlErrorCode.NotFound);
        }
    }

    /// <summary>An external parameter entity. Null to go without.</summary>
    public Resource? Load(EntityDeclaration entity)
    {
        ExternalIdentifier identifier = entity.Identifier!;
        if (identifier.SystemId is "")
        {
            return null;
        }

        Resource? loaded = entity.NamedBy is { } module
            ? fetcher.Load(FetchKind.ParameterEntity, identifier.SystemId!, identifier.PublicId, module)
            : Load(FetchKind.ParameterEntity, identifier, fetcher.Document);
        if (loaded is not null)
        {
            return loaded;
        }

        Fault fault = NotFetched(FetchKind.ParameterEntity, identifier.SystemId!);
        return entity.NamedBy is null ? GoWithout(fault) : throw fault;
    }

    private Resource? Load(FetchKind kind, ExternalIdentifier identifier, Resource document)
    {
        Resource? LoadIt() => fetcher.Load(kind, identifier.SystemId!, identifier.PublicId, document);
        var lookup = Lookup.Of(kind, identifier.SystemId!, identifier.PublicId, document);
        return AreAnswersShared && lookup.Request.Address is not null ? batch.Load(lookup, LoadIt) : LoadIt();
    }

    private Resource? GoWithout(Fault why)
    {
        if (isValidating)
        {
            throw why;
        }

        WentWithout = true;
        fetcher.Context.Warn(XmlErrorCode.DtdSkipped, $"{why.Message} The document was read without it.", place);
        return null;
    }
}
