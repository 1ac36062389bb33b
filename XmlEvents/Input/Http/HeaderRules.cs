using System.Buffers;

namespace XmlEvents.Input.Http;

/// <summary>Which headers a caller may add. No message here repeats a value, or what may be one.</summary>
internal static class HeaderRules
{
    private static readonly SearchValues<char> NameCharacters = SearchValues.Create(
        "!#$%&'*+-.^_`|~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
    );

    /// <summary>A copy, which the caller can no longer change.</summary>
    /// <exception cref="ArgumentException">One of them cannot be sent.</exception>
    public static IReadOnlyDictionary<string, string> Checked(IReadOnlyDictionary<string, string> headers)
    {
        var copy = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, string value) in headers)
        {
            if (Refusal(name, value) is { } refusal)
            {
                throw new ArgumentException(refusal);
            }

            if (!copy.TryAdd(name, value))
            {
                throw new ArgumentException($"The header {name} is given twice. Join its values with a comma.");
            }
        }

        return copy.AsReadOnly();
    }

    private static string? Refusal(string name, string? value)
    {
        if (name.Length == 0 || name.AsSpan().ContainsAnyExcept(NameCharacters))
        {
            return "A header's name is made of ASCII letters, digits and signs such as '-', with no space.";
        }

        if (value is null || value.Any(c => char.IsControl(c) && c != '\t'))
        {
            return $"The header {name} needs a value without line breaks or other control characters.";
        }

        return name.ToUpperInvariant() is "RANGE" or "IF-RANGE" or "CONTENT-LENGTH" or "TRANSFER-ENCODING"
            ? $"The header {name} cannot be given: it is set as the download needs it."
            : null;
    }
}
