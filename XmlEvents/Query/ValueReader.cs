using System.Text;
using XmlEvents.Common.Values;

namespace XmlEvents.Query;

/// <summary>
/// Reads what a path leads to as a type, and makes the errors for values that do not fit. Threads may share one.
/// </summary>
internal sealed class ValueReader<T>
{
    private static readonly bool CanBeNull = default(T) is null;
    private static readonly bool CanBeEmpty = typeof(T) == typeof(string) || typeof(T) == typeof(byte[]);
    private static readonly ValueReader<T>? BuiltIn =
        typeof(T) == typeof(string) ? new(null)
        : ValueParsers.For<T>() is { } parser ? new(parser)
        : null;

    // Taken out while it is in use, since a caller's parser may read values too.
    [ThreadStatic]
    private static List<PathMatch>? _spare;

    // Null for a string, which is taken as it is.
    private readonly ValueParser<T>? _parser;

    private ValueReader(ValueParser<T>? parser) => _parser = parser;

    /// <summary>The reader of the type's XSD form.</summary>
    /// <exception cref="NotSupportedException">It has none.</exception>
    public static ValueReader<T> Standard =>
        BuiltIn
        ?? throw new NotSupportedException($"{TypeName} has no form in XSD. Pass a function that parses the text.");

    private static string TypeName => (Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T)).Name;

    private static string AllowNull => $"Read it as {TypeName}? to get null.";

    /// <summary>A reader of a caller's own form.</summary>
    public static ValueReader<T> Using(Func<string, T> parse)
    {
        ArgumentNullException.ThrowIfNull(parse);
        return new(
            (ReadOnlySpan<char> text, out T value) =>
            {
                try
                {
                    value = parse(text.ToString());
                    return null;
                }
                catch (Exception e) when (e is FormatException or OverflowException or ArgumentException)
                {
                    value = default!;
                    return e.Message;
                }
            }
        );
    }

    /// <summary>The one value at a path.</summary>
    /// <param name="start">Where the path starts.</param>
    /// <param name="path">The path.</param>
    /// <param name="isFound">Set if the path led to anything, also if that cannot be read.</param>
    public T? One(ElementNode start, ValuePath path, out bool isFound)
    {
        const int LargestSpare = 64;
        List<PathMatch> found = _spare ?? [];
        _spare = null;
        path.Steps.Find(start, found);
        isFound = found.Count > 0;
        T? value = found.Count switch
        {
            0 => CanBeNull ? default : throw Error(start, start, $"Nothing is at {path}. {AllowNull}"),
            1 => Read(start, path, found[0]),
            _ => throw Error(
                start,
                found[1].Element,
                $"{SafeText.Number(found.Count)} values are at {path}, where one was asked for. GetAll reads them all."
            ),
        };
        found.Clear();
        _spare = found.Capacity <= LargestSpare ? found : null;
        return value;
    }

    /// <summary>Every value at a path.</summary>
    public List<T?> All(ElementNode start, ValuePath path)
    {
        List<PathMatch> found = [];
        path.Steps.Find(start, found);
        return found.ConvertAll(match => Read(start, path, match));
    }

    private static XmlScanException Error(ElementNode start, ElementNode at, string message) =>
        new(new XmlProblem(XmlErrorCode.InvalidValue, message, SourceOf(start), at.Line, at.Column, at.Path))
        {
            Detail = FaultDetail.UnreadableRecord,
        };

    private static string SourceOf(ElementNode element) =>
        element.Parents().Prepend(element).Select(each => each.KnownSource).FirstOrDefault(name => name is not null)
        ?? "<element>";

    /// <summary>Makes no string where the text is one short text node.</summary>
    private static ReadOnlySpan<char> TextOf(in PathMatch match, Span<char> room) =>
        !match.IsAttribute
        && match.Flat is { } flat
        && flat.TryGetLoneText(out ReadOnlySpan<byte> lone)
        && Encoding.UTF8.TryGetChars(lone, room, out int length)
            ? room[..length]
            : match.Value;

    private T? Read(ElementNode start, ValuePath path, in PathMatch match)
    {
        if (match.IsNil)
        {
            return match.HoldsElements || match.Value.AsSpan().ContainsAnyExcept(TextNode.Whitespace)
                    ? throw Error(start, match.Element, $"The element at {path} is nil, and yet has content.")
                : CanBeNull ? default
                : throw Error(start, match.Element, $"The element at {path} is nil. {AllowNull}");
        }

        if (_parser is null)
        {
            return (T)(object)match.Value;
        }

        // Joined, the texts of <a>1</a><b>2</b> would pass for 12.
        if (match.HoldsElements)
        {
            throw Error(start, match.Element, $"The element at {path} holds elements, so it is no {TypeName}.");
        }

        ReadOnlySpan<char> text = TextOf(match, stackalloc char[64]).Trim(TextNode.Whitespace);
        if (text.IsEmpty && CanBeNull && !CanBeEmpty)
        {
            return default;
        }

        if (_parser(text, out T value) is not { } refusal)
        {
            return value;
        }

        string message = text.IsEmpty
            ? $"The value at {path} is empty. {(CanBeNull ? refusal : AllowNull)}"
            : $"The value {SafeText.Quote(text.ToString())} at {path} cannot be read as {TypeName}. {refusal}";
        throw Error(start, match.Element, message);
    }
}
