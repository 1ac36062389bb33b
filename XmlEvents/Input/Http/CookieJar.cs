using System.Net;
using System.Net.Http.Headers;

namespace XmlEvents.Input.Http;

/// <summary>The cookies that servers set during one reading of one source.</summary>
internal sealed class CookieJar
{
    // RFC 6265, 6.1 asks for 50 cookies of 4,096 bytes from each domain, and an escaped byte takes three.
    private readonly CookieContainer _cookies = new(capacity: 300, perDomainCapacity: 50, maxCookieSize: 3 * 4096);

    public void Take(HttpResponseMessage response, Uri from)
    {
        response.Headers.NonValidated.TryGetValues("Set-Cookie", out HeaderStringValues lines);
        foreach (string line in lines)
        {
            try
            {
                if (SetCookie.Parse(line) is { } cookie)
                {
                    _cookies.Add(from, cookie);
                }
            }
            catch (CookieException)
            {
                // RFC 6265, 5.3: a cookie that is too large, or is for another domain, is ignored.
            }
        }
    }

    /// <summary>Adds the cookies for its address. One that a server set replaces the caller's of that name.</summary>
    public void AddTo(HttpRequestMessage request)
    {
        CookieCollection kept = _cookies.GetCookies(request.RequestUri!);
        if (kept.Count == 0)
        {
            return;
        }

        request.Headers.NonValidated.TryGetValues("Cookie", out HeaderStringValues given);
        string[] pairs =
        [
            .. given
                .SelectMany(line =>
                    line.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                )
                .Where(pair => !kept.Any(cookie => pair.StartsWith(cookie.Name + "=", StringComparison.Ordinal))),
            .. kept.Select(cookie => $"{cookie.Name}={Uri.UnescapeDataString(cookie.Value)}"),
        ];
        request.Headers.Remove("Cookie");
        request.Headers.TryAddWithoutValidation("Cookie", string.Join("; ", pairs));
    }
}
