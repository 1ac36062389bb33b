using XmlEvents.Query;

namespace XmlEvents;

/// <summary>
/// Reads typed values from an element, in XSD's lexical forms whatever the culture. A path is like <c>title</c>,
/// <c>@id</c>, <c>.</c>, <c>../@id</c>, <c>a/b[@k='v']/@c</c>, <c>//name</c> or <c>a|b</c>.
/// </summary>
public static class ElementValues
{
    /// <summary>
    /// The one value at a path. If it is missing, nil or empty, a type that can be null gives null; but an empty string
    /// or byte array is a value. A string is not trimmed.
    /// </summary>
    /// <typeparam name="T">
    /// A string, an integer of any size, decimal, float, double, bool, DateOnly, TimeOnly, DateTime, DateTimeOffset,
    /// TimeSpan, Guid, Uri, an enum, or a byte array in base64; or the nullable form of one.
    /// </typeparam>
    /// <param name="element">Where the path starts.</param>
    /// <param name="path">The path to an element or an attribute.</param>
    /// <exception cref="XmlScanException">
    /// With the code <see cref="XmlErrorCode.InvalidValue"/>: there are several values, there is none and the type
    /// cannot be null, or the type cannot hold the value as it is.
    /// </exception>
    /// <exception cref="ArgumentException">The path cannot be understood.</exception>
    /// <exception cref="NotSupportedException">The type is none of those.</exception>
    public static T? Get<T>(this ElementNode element, string path) =>
        ValueReader<T>.Standard.One(Checked(element), ValuePath.Of(path), out _);

    /// <summary>The one value at a path, in a form of your own. The rules are otherwise the same.</summary>
    /// <typeparam name="T">Any type.</typeparam>
    /// <param name="element">Where the path starts.</param>
    /// <param name="path">The path to an element or an attribute.</param>
    /// <param name="parse">
    /// Reads the trimmed text. Its FormatException, OverflowException or ArgumentException becomes an
    /// <see cref="XmlScanException"/> with the place.
    /// </param>
    public static T? Get<T>(this ElementNode element, string path, Func<string, T> parse) =>
        ValueReader<T>.Using(parse).One(Checked(element), ValuePath.Of(path), out _);

    /// <summary>
    /// Every value at a path, in document order, each as <see cref="Get{T}(ElementNode, string)"/> reads it.
    /// </summary>
    public static IReadOnlyList<T?> GetAll<T>(this ElementNode element, string path) =>
        ValueReader<T>.Standard.All(Checked(element), ValuePath.Of(path));

    /// <summary>
    /// Every value at a path, each as <see cref="Get{T}(ElementNode, string, Func{string, T})"/> reads it.
    /// </summary>
    public static IReadOnlyList<T?> GetAll<T>(this ElementNode element, string path, Func<string, T> parse) =>
        ValueReader<T>.Using(parse).All(Checked(element), ValuePath.Of(path));

    private static ElementNode Checked(ElementNode element) =>
        element ?? throw new ArgumentNullException(nameof(element));
}
