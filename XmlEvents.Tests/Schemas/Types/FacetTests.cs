using System.Xml;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Tests;

[TestClass]
public sealed class FacetTests
{
    private static readonly XmlNamespaceManager Namespaces = new(new NameTable());

    [TestMethod]
    [DataRow("string", "length=2", "😀😀", "😀", "must have a length of 2")]
    [DataRow("string", "whiteSpace=collapse;maxLength=3", " a \n b ", "a bc", "must have a length of at most 3")]
    [DataRow("hexBinary", "minLength=2", "0A0B", "0A", "must have a length of at least 2")]
    [DataRow("base64Binary", "length=2", "Q U I =", "QQ==", "must have a length of 2")]
    [DataRow("QName", "maxLength=1", "long", "1", "is not a valid QName")]
    [DataRow("NMTOKENS", "length=2", " long  words ", "ab", "must have a length of 2")]
    [DataRow("decimal", "totalDigits=3", "0012.30", "0.0001", "has too many digits; the most is 3")]
    [DataRow("decimal", "fractionDigits=1", "1.500", "1.55", "has too many digits after the point; the most is 1")]
    [DataRow("decimal", "maxInclusive=1", "1.0", "1.00000000000000000000000000000000001", "must be at most 1")]
    [DataRow("float", "minInclusive=0", "-0", "NaN", "must be at least 0")]
    [DataRow("float", "maxExclusive=1", "0.9999999", "0.99999999", "must be less than 1")]
    [DataRow("date", "minExclusive=2000-01-01Z", "2000-01-02", "2000-01-01", "must be more than 2000-01-01Z")]
    [DataRow("duration", "maxInclusive=P1M", "P27D", "P30D", "must be at most P1M")]
    [DataRow("int", "enumeration=1;enumeration=2", "+01", "3", "is not one of '1', '2'")]
    [DataRow("int", "pattern=1;pattern=2", " 2 ", "01", "does not match the pattern '1' or '2'")]
    public void FacetsHoldInTheValueSpace(string name, string facets, string good, string bad, string cause)
    {
        SimpleType type = Restrict(BuiltInTypes.Find(name), facets);
        Assert.IsNull(type.Check(good, Namespaces));
        Assert.AreEqual(cause, type.Check(bad, Namespaces));
    }

    [TestMethod]
    public void EveryStepsPatternHolds()
    {
        SimpleType type = Restrict(Restrict(BuiltInTypes.Find("string"), "pattern=a.*"), "pattern=.*b");
        Assert.IsNull(type.Check("ab", Namespaces));
        Assert.AreEqual("does not match the pattern '.*b' together with 'a.*'", type.Check("b", Namespaces));
    }

    [TestMethod]
    public void UnionTakesTheValueOfItsFirstFittingMember()
    {
        SimpleType small = Restrict(Union("int", "boolean"), "enumeration=1;enumeration=false");
        Assert.IsNull(small.Check("01", Namespaces));
        Assert.IsNotNull(small.Check("true", Namespaces));
        Assert.IsNotNull(small.Check("0", Namespaces));

        SimpleType list = Restrict(new ListType(new UnionType([small, BuiltInTypes.Find("token")])), "enumeration=1 2");
        Assert.IsNull(list.Check(" 01\n2", Namespaces));
        Assert.AreEqual("is not one of '1 2'", list.Check("1 02", Namespaces));
    }

    [TestMethod]
    public void UnionsPatternSeesItsMembersWhitespace()
    {
        SimpleType type = Restrict(Union("int", "string"), "pattern=.");
        Assert.IsNull(type.Check(" 1 ", Namespaces));
        Assert.IsNotNull(type.Check(" a ", Namespaces));
        Assert.AreEqual(("1", " a "), (type.Normalize(" 1 "), type.Normalize(" a ")));
    }

    [TestMethod]
    public void NamesComeThroughListsAndUnions()
    {
        var type = new ListType(
            new UnionType([Restrict(BuiltInTypes.Find("ID"), "enumeration=a"), Union("int", "IDREF")])
        );
        Assert.IsTrue(type.MayHoldIds);
        Assert.IsTrue(type.TryRead(" a 1  b c", Namespaces, out SimpleValue value, out _));
        Assert.AreEqual(
            ("a", "b c", "a 1 b c"),
            (string.Join(' ', value.Ids), string.Join(' ', value.IdRefs), $"{value}")
        );
        Assert.IsEmpty(value.Entities);
        Assert.StartsWith("has the item '?', which does not fit", type.Check("a ?", Namespaces));
    }

    [TestMethod]
    [DataRow("token", "maxLength=9;enumeration=a b", " a\n b")]
    [DataRow("string", @"pattern=[A-Z]{3}-\d+", "ABC-12")]
    [DataRow("int", "minInclusive=1;enumeration=7", "007")]
    [DataRow("decimal", "maxExclusive=100;fractionDigits=2", "12.50")]
    [DataRow("double", "minInclusive=0", "1.5e3")]
    [DataRow("dateTime", "minInclusive=2000-01-01T00:00:00Z", "2024-02-29T12:00:00.5+01:00")]
    [DataRow("duration", "maxInclusive=P1Y", "PT5M")]
    [DataRow("NMTOKENS", "enumeration=a b", "a b")]
    public void CheckingAllocatesNothing(string name, string facets, string text)
    {
        SimpleType type = Restrict(BuiltInTypes.Find(name), facets);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            type.Check(text, Namespaces);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.IsNull(type.Check(text, Namespaces));
        Assert.AreEqual(0, Enumerable.Range(0, 5).Min(_ => Allocated()));
    }

    private static UnionType Union(params string[] names) => new(names.Select(BuiltInTypes.Find));

    private static SimpleType Restrict(SimpleType parent, string facets)
    {
        var restriction = new Restriction(parent);
        foreach (string[] facet in facets.Split(';').Select(facet => facet.Split('=', 2)))
        {
            if (facet[0] == "pattern")
            {
                restriction.AddPattern(new(facet[1]));
            }
            else
            {
                restriction.Add(Enum.Parse<FacetKinds>(facet[0], ignoreCase: true), facet[1], false, Namespaces);
            }
        }

        return restriction.ToType();
    }
}
