using XmlEvents.Input.Http;

namespace XmlEvents.Input.Fetching;

/// <summary>The hosts that an <see cref="HttpFetcher"/> may ask.</summary>
internal sealed class AllowedHosts(IEnumerable<string> hosts)
{
    private readonly Rule[] _rules = [.. hosts.Select(Parse)];

    public bool Allows(Uri address) =>
        HttpAddress.IsHttp(address)
        && _rules.Any(rule =>
            (rule.Port ?? address.Port) == address.Port
            && (
                rule.IsSuffix
                    ? address.HostNameType == UriHostNameType.Dns
                        && address.IdnHost.EndsWith("." + rule.Host, StringComparison.Ordinal)
                    : address.IdnHost == rule.Host
            )
        );

    // Uri reads the host, so that a rule and an address are spelled alike.
    private static Rule Parse(string host)
    {
        bool isSuffix = host.StartsWith("*.", StringComparison.Ordinal);
        string authority = isSuffix ? host[2..] : host;
        return
            !authority.AsSpan().ContainsAny(@"/\@?#")
            && Uri.TryCreate($"http://{authority}/", UriKind.Absolute, out Uri? parsed)
            ? new(
                parsed.IdnHost,
                authority.LastIndexOf(':') > authority.LastIndexOf(']') ? parsed.Port : null,
                isSuffix
            )
            : throw new ArgumentException(
                "An allowed host is written as example.org, example.org:8443 or *.example.org, "
                    + "without a scheme, a user or a path."
            );
    }

    private sealed record Rule(string Host, int? Port, bool IsSuffix);
}
