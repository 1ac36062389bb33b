using System.Globalization;
using System.Net;

namespace XmlEvents.Input.Http;

/// <summary>
/// The entries of <c>no_proxy</c>. The variable has no standard, so this takes what curl or Go takes. Names are not
/// resolved: a range matches only a host that is written as an address.
/// </summary>
internal sealed class NoProxyList(string? text)
{
    private readonly string[] _entries = text?.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries) ?? [];

    public bool Matches(Uri target) => _entries.Any(entry => Matches(entry, target));

    private static bool Matches(string entry, Uri target)
    {
        // A port follows a name, an IPv4 address or a bracket. Any other colon is part of an IPv6 address.
        int colon = entry.LastIndexOf(':');
        if (colon > 0 && (entry[colon - 1] == ']' || entry.IndexOf(':', StringComparison.Ordinal) == colon))
        {
            return entry[(colon + 1)..] == target.Port.ToString(CultureInfo.InvariantCulture)
                && Matches(entry[..colon], target);
        }

        return entry == "*"
            || (
                target.HostNameType is UriHostNameType.IPv4 or UriHostNameType.IPv6
                    ? HoldsAddress(entry, IPAddress.Parse(target.Host))
                    : HoldsName(entry, target.IdnHost) || HoldsName(entry, target.Host)
            );
    }

    private static bool HoldsName(string entry, string host)
    {
        string domain = entry.TrimStart('*').Trim('.');
        return $".{host.TrimEnd('.')}".EndsWith($".{domain}", StringComparison.OrdinalIgnoreCase);
    }

    private static bool HoldsAddress(string entry, IPAddress address) =>
        entry.Contains('/', StringComparison.Ordinal)
            ? IPNetwork.TryParse(entry, out IPNetwork range) && range.Contains(address)
            : IPAddress.TryParse(entry, out IPAddress? single) && single.Equals(address);
}
