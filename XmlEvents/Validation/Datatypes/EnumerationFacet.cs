namespace XmlEvents.Validation.Datatypes;

/// <summary>The values that a type allows.</summary>
/// <param name="values">The values.</param>
/// <param name="cause">The end of a sentence about any other value.</param>
internal sealed class EnumerationFacet(IEnumerable<SimpleValue> values, string cause)
{
    private const int MostValuesListed = 12;

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _keys = values
        .Select(value => value.Key)
        .ToHashSet(StringComparer.Ordinal)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>An enumeration that a schema wrote.</summary>
    public static EnumerationFacet Of(IReadOnlyList<SimpleValue> values)
    {
        string listed = string.Join(", ", values.Take(MostValuesListed).Select(value => SafeText.Quote($"{value}")));
        return new(values, $"is not one of {listed}{(values.Count > MostValuesListed ? ", …" : "")}");
    }

    /// <summary>Null if the value with this key is allowed, or else the end of a sentence.</summary>
    public string? Check(ReadOnlySpan<char> key) => _keys.Contains(key) ? null : cause;
}
