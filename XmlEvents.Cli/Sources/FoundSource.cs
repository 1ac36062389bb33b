namespace XmlEvents.Cli;

/// <summary>One source of many.</summary>
/// <param name="Name">Its path or address, or '-'.</param>
/// <param name="Schema">The schema that a list gives it.</param>
/// <param name="Failure">Why it cannot be had, if the search showed that.</param>
internal sealed record FoundSource(string Name, string? Schema = null, string? Failure = null)
{
    /// <summary>The source. What cannot be had becomes one that fails when it is read.</summary>
    public XmlSource Open(Func<string, XmlSource> open)
    {
        try
        {
            return Failure is null ? open(Name) : Failing(Name, Failure);
        }
        catch (Exception e) when (e is UsageException or ArgumentException)
        {
            // An address may hold a password.
            return Failing(SourceName.IsAddress(Name) ? "<address>" : Name, e.Message);
        }
    }

    /// <summary>A source that fails when it is read.</summary>
    public static XmlSource Failing(string name, string cause) =>
        XmlSource.Failed(new(XmlErrorCode.ReadFailed, $"Reading failed: {cause}", name));
}
