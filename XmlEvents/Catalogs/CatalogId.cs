using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using XmlEvents.Input.Fetching;

namespace XmlEvents.Catalogs;

/// <summary>The kinds of identifier that a catalog has entries for.</summary>
internal enum CatalogIdKind
{
    System,
    Public,
    Uri,
}

/// <summary>An identifier in the form in which OASIS XML Catalogs 1.1 compares it.</summary>
internal readonly partial record struct CatalogId
{
    private const string PublicUrn = "urn:publicid:";

    private static readonly SearchValues<char> Unescaped = SearchValues.Create(
        "!#$%&'()*+,-./0123456789:;=?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]_abcdefghijklmnopqrstuvwxyz~"
    );

    public CatalogId(CatalogIdKind kind, string written)
    {
        Kind = kind;
        Text = kind == CatalogIdKind.Public ? ExternalId.Normalize(Unwrap(written)) : Escape(written.Trim());
    }

    public CatalogIdKind Kind { get; }

    public string Text { get; }

    /// <summary>Whether an address is a public identifier in disguise, by RFC 3151.</summary>
    public static bool IsPublicUrn(string address) => address.StartsWith(PublicUrn, StringComparison.OrdinalIgnoreCase);

    private static string Unwrap(string id) =>
        IsPublicUrn(id)
            ? UrnCode()
                .Replace(id[PublicUrn.Length..], code => code.Value switch
                    {
                        "+" => " ",
                        ":" => "//",
                        ";" => "::",
                        _ => Uri.UnescapeDataString(code.Value),
                    })
            : id;

    /// <summary>Escapes what an address cannot hold, and writes all escapes in capitals.</summary>
    private static string Escape(string address)
    {
        if (address.Contains('%', StringComparison.Ordinal))
        {
            address = PercentEscape().Replace(address, escape => escape.Value.ToUpperInvariant());
        }

        if (!address.AsSpan().ContainsAnyExcept(Unescaped))
        {
            return address;
        }

        var escaped = new StringBuilder();
        foreach (byte unit in Encoding.UTF8.GetBytes(address))
        {
            if (Unescaped.Contains((char)unit))
            {
                escaped.Append((char)unit);
            }
            else
            {
                escaped.Append(CultureInfo.InvariantCulture, $"%{unit:X2}");
            }
        }

        return escaped.ToString();
    }

    [GeneratedRegex("[+:;]|%(?:2[357BbFf]|3[AaBbFf])")]
    private static partial Regex UrnCode();

    [GeneratedRegex("%[0-9A-Fa-f]{2}")]
    private static partial Regex PercentEscape();
}
