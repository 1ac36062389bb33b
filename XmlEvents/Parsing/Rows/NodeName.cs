using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace XmlEvents.Parsing.Rows;

/// <summary>
/// The name of an element or an attribute. A parser makes one for each distinct name, and its nodes share it.
/// </summary>
internal sealed class NodeName
{
    public const string XmlNamespace = "http://www.w3.org/XML/1998/namespace";
    public const string XmlnsNamespace = "http://www.w3.org/2000/xmlns/";

    private JsonKeys? _jsonKeys;

    public NodeName(string prefix, string localName, string? namespaceUri, bool isDefault = false)
    {
        Prefix = prefix;
        LocalName = localName;
        NamespaceUri = namespaceUri;
        IsDefault = isDefault;
        Name = prefix.Length == 0 ? localName : $"{prefix}:{localName}";
        DeclaredPrefix =
            prefix == "xmlns" ? localName
            : Name == "xmlns" ? ""
            : null;
    }

    public string Name { get; }

    public string Prefix { get; }

    public string LocalName { get; }

    /// <summary>
    /// Empty for no namespace; null in a constructed node that takes its namespace from where it stands.
    /// </summary>
    public string? NamespaceUri { get; }

    /// <summary>For an attribute: whether a DTD or a schema supplied it.</summary>
    public bool IsDefault { get; }

    /// <summary>
    /// For an attribute that declares a namespace: its prefix, which is empty for the default namespace.
    /// </summary>
    public string? DeclaredPrefix { get; }

    /// <summary>Its number in the <see cref="NameList"/> that made it, or -1.</summary>
    public int Number { get; init; } = -1;

    /// <summary>The name as it is written, in UTF-8.</summary>
    public byte[] Utf8 => field ??= Encoding.UTF8.GetBytes(Name);

    public JsonEncodedText JsonElementKey => (_jsonKeys ??= new(Name)).Element;

    public JsonEncodedText JsonAttributeKey => (_jsonKeys ??= new(Name)).Attribute;

    /// <summary>The name of the attribute that declares a prefix.</summary>
    public static NodeName Declaring(string prefix) =>
        prefix.Length == 0 ? new("", "xmlns", XmlnsNamespace) : new("xmlns", prefix, XmlnsNamespace);

    /// <summary>Checks a name that a caller wrote.</summary>
    public static NodeName Parse(string name, string? namespaceUri)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        int colon = name.IndexOf(':', StringComparison.Ordinal);
        if (
            namespaceUri is not null
            && name.StartsWith("xml:", StringComparison.Ordinal) != (namespaceUri == XmlNamespace)
        )
        {
            throw new ArgumentException(
                $"The prefix xml and the namespace {XmlNamespace} only go with each other.",
                nameof(namespaceUri)
            );
        }

        if (!NameRules.IsName(XmlText.Check(name)) || !NameRules.IsQualified(name))
        {
            throw new ArgumentException($"{SafeText.Quote(name)} is not an XML name: {FaultIn(name)}", nameof(name));
        }

        return new(
            colon < 0 ? "" : name[..colon],
            name[(colon + 1)..],
            namespaceUri is null ? null : XmlText.Check(namespaceUri)
        );
    }

    /// <summary>Splits a name of the form <c>{uri}local</c>.</summary>
    public static bool IsExpanded(string query, out ReadOnlySpan<char> namespaceUri, out ReadOnlySpan<char> localName)
    {
        int close = query.StartsWith('{') ? query.LastIndexOf('}') : -1;
        namespaceUri = close < 0 ? default : query.AsSpan(1, close - 1);
        localName = query.AsSpan(close + 1);
        return close > 0;
    }

    /// <summary>Whether a parsed attribute has a written or an expanded name.</summary>
    public bool IsAttributeNamed(string query) =>
        IsExpanded(query, out ReadOnlySpan<char> uri, out ReadOnlySpan<char> localName)
            ? localName.SequenceEqual(LocalName) && uri.SequenceEqual(NamespaceUri)
            : Name == query;

    private static string FaultIn(string name) =>
        NameRules.NameLength(name) is var length && length < name.Length
            ? $"it cannot {(length == 0 ? "start with" : "hold")} U+{char.ConvertToUtf32(name, length):X4}."
            : "a colon can only stand once, between two names.";

    // No character of an XML name needs escaping, whatever the JSON is put into.
    private sealed class JsonKeys(string name)
    {
        public JsonEncodedText Element { get; } =
            JsonEncodedText.Encode(name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);

        public JsonEncodedText Attribute { get; } =
            JsonEncodedText.Encode("@" + name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
    }
}
