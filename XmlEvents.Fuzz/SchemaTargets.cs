using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using XmlEvents.Catalogs;
using XmlEvents.Input.Fetching;
using XmlEvents.Validation.Datatypes;
using XmlEvents.Validation.Datatypes.Patterns;
using static XmlEvents.Fuzz.FuzzTarget;

namespace XmlEvents.Fuzz;

/// <summary>Patterns, simple types and the catalog reader.</summary>
internal static partial class SchemaTargets
{
    private static readonly string[] Values =
    [
        "",
        "a",
        "b",
        "ab",
        "aab",
        "abab",
        "a b",
        "12",
        "a1",
        "ba",
        "aaaa",
        "ab\n",
    ];

    public static IEnumerable<byte[]> Patterns() =>
        Utf8(
            "([a-z]+ ?)*",
            @"\d{2,4}-[^\s\p{Lu}]?",
            @"[\i-[:]][\c-[:]]*",
            @"(a|ab)(b|ba){0,3}",
            @"^[😀-😎\-]$|\P{IsBasicLatin}.\w",
            "(a*)*b|[a-b1-2]{1,}"
        );

    public static IEnumerable<byte[]> Catalogs() =>
        Utf8(
            """
            <!DOCTYPE catalog PUBLIC "-//OASIS//DTD XML Catalogs V1.1//EN" "catalog.dtd">
            <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog" prefer="public" xml:base="dtd/">
              <group prefer="system"><public publicId="-//A//EN" uri="a.dtd"/>
                <system systemId="http://a.invalid/a.dtd" uri="a%20b.dtd"/></group>
              <uri name="urn:a" uri="a.xsd"/>
              <rewriteSystem systemIdStartString="http://a.invalid/" rewritePrefix="file:///a/"/>
              <rewriteURI uriStartString="http://b.invalid/" rewritePrefix="b/"/><nextCatalog catalog="next.xml"/>
            </catalog>
            """
        );

    /// <summary>Two values, on a line each.</summary>
    public static IEnumerable<byte[]> TypedValues() =>
        Utf8(
            "-0012.3400\n+.5",
            "18446744073709551615\n-128",
            "1.5E-3\n-INF",
            "2024-02-29T24:00:00+14:00\n-123456789012345678901-03-01T00:00:00.50",
            "2024-12-31Z\n10000-01-01",
            "23:59:59.999-05:00\n24:00:00",
            "--02-29\n---31Z",
            "P1Y2M3DT4H5M6.7S\n-P99999999999999999999M",
            "QUJD QQ= =\n0aFF",
            "http://u@[::1]:80/a%20b?c[d]#e\nurn:a",
            " xml:lang \ten-GB\na.b-c"
        );

    public static void Matching(byte[] input)
    {
        string pattern = Encoding.UTF8.GetString(input);
        Pattern ours;
        try
        {
            ours = new(pattern);
        }
        catch (Fault fault) when (fault.Code == XmlErrorCode.BadSchema)
        {
            // The schema loader gives it its place.
            return;
        }

        var forgetful = new Pattern(pattern, budget: 0);
        Same(
            $"the values that {pattern} matches with and without an automaton",
            string.Join('|', Values.Where(value => forgetful.IsMatch(value))),
            string.Join('|', Values.Where(value => ours.IsMatch(value)))
        );
        if (pattern.Length < 40 && CommonSyntax().IsMatch(pattern))
        {
            var oracle = new Regex($@"\A(?:{pattern})\z", RegexOptions.NonBacktracking);
            Same(
                $"the values that {pattern} matches",
                string.Join('|', Values.Where(value => oracle.IsMatch(value))),
                string.Join('|', Values.Where(value => ours.IsMatch(value)))
            );
        }
    }

    /// <summary>Every built-in type gives one verdict by both routes, and an order that agrees with equality.</summary>
    public static void ReadingValues(byte[] input)
    {
        string[] texts = Encoding.UTF8.GetString(input).Split('\n', 2);
        foreach (string name in BuiltInTypes.Names)
        {
            SimpleType type = BuiltInTypes.Find(name)!;
            SimpleValue? first = Read(type, texts[0]);
            SimpleValue? last = Read(type, texts[^1]);
            if (
                first is null
                || last is null
                || type is not AtomicType atomic
                || !type.Applicable.HasFlag(FacetKinds.Bounds)
            )
            {
                continue;
            }

            int? forward = atomic.Syntax.Primitive.Compare($"{first}", $"{last}");
            int? backward = atomic.Syntax.Primitive.Compare($"{last}", $"{first}");
            Same(
                $"the order of {first} and {last} as {name}",
                $"{(forward > 0, forward < 0)}",
                $"{(backward < 0, backward > 0)}"
            );

            // P400Y and P146097D are always as long as each other, and yet two values.
            if (name != "duration" || first == last)
            {
                Same($"whether {first} is {last} as {name}", $"{first == last}", $"{forward == 0}");
            }
        }
    }

    public static void ReadingCatalog(byte[] input) =>
        Outcome(() =>
            CatalogFile
                .Read(
                    new Resource("catalog.xml", new("file:///nowhere/catalog.xml"), Trust.None)
                    {
                        Text = Encoding.UTF8.GetString(input),
                    }
                )
                .All.Count
        );

    private static SimpleValue? Read(SimpleType type, string text)
    {
        var namespaces = new XmlNamespaceManager(new NameTable());
        bool isValid = type.TryRead(text, namespaces, out SimpleValue value, out string? cause);
        Same($"the verdict on {text}", $"{type.Check(text, namespaces)}", $"{cause}");
        type.TryRead(type.Normalize(text), namespaces, out SimpleValue again, out _);
        Same($"the value of {text} once it is normalised", value.Key, again.Key);
        return isValid ? value : null;
    }

    // What means the same in XSD and in .NET.
    [GeneratedRegex(@"\A(?:[a-z0-9 |()*+?]|\[[a-z0-9]-[a-z0-9]\])*\z")]
    private static partial Regex CommonSyntax();
}
