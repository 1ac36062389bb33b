namespace XmlEvents.Input.Http;

/// <summary>Facts about http(s) addresses.</summary>
internal static class HttpAddress
{
    public static bool IsHttp(Uri address) => address is { IsAbsoluteUri: true, Scheme: "http" or "https" };

    public static Uri WithoutCredentials(Uri address) =>
        new(address.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped));
}
