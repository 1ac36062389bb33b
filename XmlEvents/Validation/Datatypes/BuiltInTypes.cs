using System.Globalization;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Validation.Datatypes;

/// <summary>The simple types that XSD 1.0 defines.</summary>
internal static class BuiltInTypes
{
    private static readonly Dictionary<string, SimpleType> Types = [];

    static BuiltInTypes()
    {
        Add(new("anySimpleType", Primitive.String, null), new(WhitespaceRule.Preserve));
        Add(new("string", Primitive.String, null), new(WhitespaceRule.Preserve));
        Add(new("normalizedString", Primitive.String, null), new(WhitespaceRule.Replace));
        Add(new("token", Primitive.String, null));
        Add(new("language", Primitive.String, XsdNames.IsLanguage));
        Add(new("NMTOKEN", Primitive.String, XsdNames.IsNmtoken));
        Add(new("Name", Primitive.String, XsdNames.IsName));
        Add(new("NCName", Primitive.String, XsdNames.IsNCName));
        Add(new("ID", Primitive.String, XsdNames.IsNCName, NameRole.Id));
        Add(new("IDREF", Primitive.String, XsdNames.IsNCName, NameRole.IdRef));
        Add(new("ENTITY", Primitive.String, XsdNames.IsNCName, NameRole.Entity));
        AddList("NMTOKENS", "NMTOKEN");
        AddList("IDREFS", "IDREF");
        AddList("ENTITIES", "ENTITY");

        Add(new("anyURI", Primitive.AnyUri, XsdUri.IsValid));
        Add(new("QName", Primitive.QName, XsdNames.IsQName));
        Add(new("NOTATION", Primitive.Notation, XsdNames.IsQName));
        Add(new("hexBinary", Primitive.HexBinary, XsdBinary.IsHex));
        Add(new("base64Binary", Primitive.Base64Binary, XsdBinary.IsBase64));
        Add(new("boolean", Primitive.Boolean, text => text is "true" or "false" or "1" or "0"));

        Add(new("float", Primitive.Float, XsdFloat.IsValid));
        Add(new("double", Primitive.Double, XsdFloat.IsValid));
        Add(new("decimal", Primitive.Decimal, text => XsdDecimal.TryParse(text, out _)));
        AddInteger("integer", null, null);
        AddInteger("nonPositiveInteger", null, 0);
        AddInteger("negativeInteger", null, -1);
        AddInteger("nonNegativeInteger", 0, null);
        AddInteger("positiveInteger", 1, null);
        AddInteger("long", long.MinValue, long.MaxValue);
        AddInteger("int", int.MinValue, int.MaxValue);
        AddInteger("short", short.MinValue, short.MaxValue);
        AddInteger("byte", sbyte.MinValue, sbyte.MaxValue);
        AddInteger("unsignedLong", 0, ulong.MaxValue);
        AddInteger("unsignedInt", 0, uint.MaxValue);
        AddInteger("unsignedShort", 0, ushort.MaxValue);
        AddInteger("unsignedByte", 0, byte.MaxValue);

        Add(new("duration", Primitive.Duration, text => XsdDuration.TryParse(text, out _)));
        AddMoment("dateTime", MomentFields.Date | MomentFields.Time);
        AddMoment("time", MomentFields.Time);
        AddMoment("date", MomentFields.Date);
        AddMoment("gYearMonth", MomentFields.Year | MomentFields.Month);
        AddMoment("gYear", MomentFields.Year);
        AddMoment("gMonthDay", MomentFields.Month | MomentFields.Day);
        AddMoment("gDay", MomentFields.Day);
        AddMoment("gMonth", MomentFields.Month);
    }

    public static IEnumerable<string> Names => Types.Keys;

    /// <summary>The type with this local name, or null.</summary>
    public static SimpleType? Find(string name) => Types.GetValueOrDefault(name);

    private static void Add(AtomSyntax syntax, Facets? facets = null) =>
        Types[syntax.Name] = new AtomicType(syntax, facets ?? new(WhitespaceRule.Collapse));

    private static void AddList(string name, string item)
    {
        Facets facets = new Facets(WhitespaceRule.Collapse).With(new(FacetKinds.MinLength, "1") { IsBuiltIn = true });
        Types[name] = new ListType(Types[item], facets) { BuiltInCause = $"is not a valid {name}" };
    }

    private static void AddMoment(string name, MomentFields fields) =>
        Add(new(name, Primitive.Moment(fields), text => XsdMoment.TryParse(text, fields, out _)));

    private static void AddInteger(string name, Int128? least, Int128? most)
    {
        static Facets Bounded(Facets facets, FacetKinds kind, Int128? bound) =>
            bound?.ToString(CultureInfo.InvariantCulture) is { } text
                ? facets.With(new(kind, text) { IsBuiltIn = true })
                : facets;

        Int128 lowest = least ?? Int128.MinValue;
        Int128 highest = most ?? Int128.MaxValue;
        bool IsValid(ReadOnlySpan<char> text) =>
            XsdDecimal.TryParse(text, out XsdDecimal value)
            && !value.HasPoint
            && value.Saturated() is var number
            && number >= lowest
            && number <= highest;

        Facets facets = Bounded(new(WhitespaceRule.Collapse), FacetKinds.FractionDigits, 0);
        facets = Bounded(facets, FacetKinds.MinInclusive, least);
        facets = Bounded(facets, FacetKinds.MaxInclusive, most);
        Add(new(name, Primitive.Decimal, IsValid), facets);
    }
}
