using System.Buffers.Text;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;

namespace XmlEvents.Input.Http;

/// <summary>What a request holds that may be a credential. A server's complaint often repeats it.</summary>
internal sealed class RequestSecrets(HttpRequestMessage? request)
{
    // A shorter secret is hidden only as a whole word, or it would be cut out of every word that has those letters.
    private const int ShortestInsideWord = 6;

    // A value in a query is often what the complaint is about. It is hidden if it is long, or is named like a secret.
    private const int ShortestUnnamedKey = 16;
    private const string SecretName = "(?i)key|token|secret|pass|pw|sig|auth|cred|session|code";
    private const string PublicHeader = "(?i)^(Accept(-.*)?|Host|User-Agent|Range|If-.*|Connection|Transfer-Encoding)$";

    private readonly string[] _secrets = request is null
        ? []
        :
        [
            .. InHeaders(request.Headers)
                .Concat(InAddress(request.RequestUri))
                .SelectMany(Spellings)
                .Where(secret => secret.Length > 0)
                .Distinct()
                .OrderByDescending(secret => secret.Length),
        ];

    /// <summary>The length of the longest spelling of a secret.</summary>
    public int Longest => _secrets.FirstOrDefault()?.Length ?? 0;

    public string HideIn(string text)
    {
        foreach (string secret in _secrets)
        {
            text =
                secret.Length >= ShortestInsideWord
                    ? text.Replace(secret, "…", StringComparison.Ordinal)
                    : Regex.Replace(text, $@"(?<!\w){Regex.Escape(secret)}(?!\w)", "…");
        }

        return text;
    }

    private static IEnumerable<string> InHeaders(HttpRequestHeaders headers) =>
        headers
            .NonValidated.Where(header => !Regex.IsMatch(header.Key, PublicHeader))
            .SelectMany(header => header.Value.SelectMany(value => InHeader(header.Key, value).Append(value)));

    private static IEnumerable<string> InHeader(string name, string value) =>
        name == "Cookie" ? value.Split(';').Select(pair => After('=', pair).Trim(' ', '"'))
        : value.Split(' ', 2, StringSplitOptions.TrimEntries) is not [var scheme, var token] ? []
        : scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) && Base64.IsValid(token)
            ? [token, .. InUserInfo(Encoding.UTF8.GetString(Convert.FromBase64String(token)))]
        : [token, .. value.Split(',', StringSplitOptions.TrimEntries)];

    private static IEnumerable<string> InAddress(Uri? address) =>
        address is not { IsAbsoluteUri: true }
            ? []
            : address
                .Query.TrimStart('?')
                .Split('&')
                .Select(pair => (Name: pair.Split('=')[0], Value: After('=', pair)))
                .Where(pair => pair.Value.Length >= ShortestUnnamedKey || Regex.IsMatch(pair.Name, SecretName))
                .Select(pair => pair.Value)
                .Concat([address.Query, .. InUserInfo(address.UserInfo)]);

    // Without a password, the user's name is the key.
    private static string[] InUserInfo(string pair) => [pair, After(':', pair.TrimEnd(':'))];

    private static string After(char separator, string text) =>
        text[(text.IndexOf(separator, StringComparison.Ordinal) + 1)..];

    /// <summary>As it was sent, and as an address, HTML, XML or JSON would hold it.</summary>
    private static string[] Spellings(string secret)
    {
        string plain = Uri.UnescapeDataString(secret);
        return
        [
            secret,
            plain,
            Uri.EscapeDataString(plain),
            WebUtility.HtmlEncode(secret),
            WebUtility.HtmlEncode(plain),
            plain.Replace("/", @"\/", StringComparison.Ordinal),
        ];
    }
}
