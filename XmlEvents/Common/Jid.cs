namespace XmlEvents.Common;

/// <summary>The parts of an XMPP address, <c>local@domain/resource</c>. Each is null where there is none.</summary>
internal static class Jid
{
    /// <summary>The address without its resource, which may itself hold '@' and '/'.</summary>
    public static string? Bare(string? address) => address?.Split('/', 2)[0] is { Length: > 0 } bare ? bare : null;

    public static string? Domain(string? address) =>
        Bare(address)?.Split('@', 2)[^1] is { Length: > 0 } domain ? domain : null;
}
