using System.Net;

namespace XmlEvents.Input.Http;

/// <summary>
/// The proxy that .NET finds in the environment, with two corrections. Its address has no password, which .NET would
/// put in its messages and events. And <c>no_proxy</c> is a <see cref="NoProxyList"/>.
/// </summary>
internal sealed class EnvironmentProxy : IWebProxy, ICredentials
{
    private static readonly string[] Variables = ["http_proxy", "https_proxy", "all_proxy", "no_proxy"];

    private readonly NoProxyList _direct = new(Read("no_proxy"));

    /// <summary>Null if no variable is set. Then .NET uses the system's settings, with their failover.</summary>
    public static EnvironmentProxy? Instance { get; } = Variables.Any(name => Read(name) is not null) ? new() : null;

    public ICredentials? Credentials
    {
        get => HttpClient.DefaultProxy.Credentials is null ? null : this;
        set => throw new NotSupportedException();
    }

    public bool IsBypassed(Uri host) => _direct.Matches(host) || HttpClient.DefaultProxy.IsBypassed(host);

    public Uri? GetProxy(Uri destination) =>
        !IsBypassed(destination) && HttpClient.DefaultProxy.GetProxy(destination) is { } proxy
            ? HttpAddress.WithoutCredentials(proxy)
            : null;

    // Digest needs hashes, for which .NET would abort without OpenSSL.
    public NetworkCredential? GetCredential(Uri uri, string authType) =>
        authType.Equals("Digest", StringComparison.OrdinalIgnoreCase) && OpenSsl.IsMissing
            ? null
            : HttpClient.DefaultProxy.Credentials?.GetCredential(uri, authType);

    private static string? Read(string name) =>
        Environment.GetEnvironmentVariable(name) is [_, ..] lower ? lower
        : Environment.GetEnvironmentVariable(name.ToUpperInvariant()) is [_, ..] upper ? upper
        : null;
}
