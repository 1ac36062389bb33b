using System.Xml.XPath;
using XmlEvents.Query;

namespace XmlEvents.Tests;

/// <summary>XPath about a record: its names, its ancestors, and what is refused.</summary>
[TestClass]
public sealed class XPathQueryTests
{
    private const string Plain =
        "<r day='1'><g n='2'><i id='7'><a k='x'>1</a><div>6</div><a>2<b>3</b></a><!--c--><and>4</and><a-b>5</a-b>"
        + "<text>t</text><?p d?></i></g></r>";

    private const string Prefixed =
        "<r xmlns='urn:r' xmlns:p='urn:p' xmlns:q='urn:p' p:v='9'>"
        + "<i p:k='1' xml:lang='fr'><t>a</t><p:t>b</p:t><q:t>c</q:t><p:t>d</p:t><p:u>e</p:u></i></r>";

    [TestMethod]
    [DataRow("a")]
    [DataRow("div div div")]
    [DataRow("and and and")]
    [DataRow("* * *")]
    [DataRow("div*2 + a[1] mod 2 - -.5")]
    [DataRow("a-b - a")]
    [DataRow("text | text ()")]
    [DataRow("child :: a [last()]/b")]
    [DataRow("a[@k = \"x\" or . = 'a:b $c id('][position() = 1]")]
    [DataRow(".//b/ancestor::*/@*")]
    [DataRow("and/preceding-sibling::a[1]")]
    [DataRow("and/preceding::a[2] | a/following::text")]
    [DataRow("../@n + /r/@day + /r/g/i/@id")]
    [DataRow("count(//a | .//* | /)")]
    [DataRow("string(/)")]
    [DataRow("concat(name(..), .., comment(), processing-instruction('p'))")]
    [DataRow("self::i/parent::g/descendant-or-self::a")]
    [DataRow("(a)/b | text/text()/..")]
    [DataRow("/")]
    public void ItAgreesWithSystemXmlsOwnTree(string xpath)
    {
        using var reader = System.Xml.XmlReader.Create(new StringReader(Plain));
        object expected = new XPathDocument(reader).CreateNavigator().SelectSingleNode("//i")!.Evaluate(xpath);
        string shown = expected is XPathNodeIterator nodes
            ? string.Join('|', nodes.Cast<XPathNavigator>().Select(node => node.Value))
            : $"{expected}";

        Assert.AreEqual(shown, Run(Plain, xpath).Result);

        // Asking for a namespace makes every name a predicate.
        string asking =
            expected is XPathNodeIterator ? $"({xpath})[namespace-uri() = '']" : $"concat({xpath}, namespace-uri())";
        Assert.AreEqual(shown.ToUpperInvariant(), Run(Plain, asking).Result.ToUpperInvariant());
    }

    [TestMethod]
    [DataRow("t", "a|b|c|d")]
    [DataRow("p:t", "b|d")]
    [DataRow("p:t[2]", "d")]
    [DataRow("p:u/preceding-sibling::p:t[2]", "b")]
    [DataRow(".//q:t", "c")]
    [DataRow("p:*", "b|d|e")]
    [DataRow("z:t", "")]
    [DataRow("@k | @xml:lang | /r/@p:v", "9|1|fr")]
    [DataRow("t[namespace-uri() = 'urn:p']", "b|c|d")]
    [DataRow("p:t[namespace-uri(..) = 'urn:r']", "b|d")]
    [DataRow("t[name() = 't'][lang('fr')]", "a")]
    [DataRow("namespace::q", "urn:p")]
    public void ANameIsLocalAndAPrefixIsAsWritten(string xpath, string expected) =>
        Assert.AreEqual(expected, Run(Prefixed, xpath).Result);

    [TestMethod]
    [DataRow("../@n | /r/@day | ancestor::*/@*", false)]
    [DataRow(".//b | a/following-sibling::* | descendant::node()", false)]
    [DataRow("name(/*)", false)]
    [DataRow("../title", true)]
    [DataRow("preceding-sibling::i", true)]
    [DataRow("following::i", true)]
    [DataRow("/r/g", true)]
    [DataRow("//a", true)]
    [DataRow("string(..)", true)]
    public void ItTellsWhenItLooksOutsideTheRecord(string xpath, bool expected) =>
        Assert.AreEqual(expected, Run(Plain, xpath).HasLookedOutside);

    [TestMethod]
    [DataRow("", "It ends")]
    [DataRow("a >", "It ends")]
    [DataRow("a AND b", "before AND")]
    [DataRow("a[count((b)/c)/d]", "write div")]
    [DataRow("1/2", "write div")]
    [DataRow("a = 'b", "closing '")]
    [DataRow("a[. = $x]", "no variable $x")]
    [DataRow("false() and lower-case(a)", "no function lower-case()")]
    [DataRow("f:count(a)", "no function f:count()")]
    [DataRow("position() < 3", "always 1")]
    [DataRow("id('a')", "whole document")]
    [DataRow("p:a[1", "p:a[1")]
    public void WhatCannotWorkIsRefusedAtOnce(string xpath, string cause) =>
        Assert.Contains(cause, Assert.ThrowsExactly<XPathException>(() => new XPathQuery(xpath)).Message);

    private static (string Result, bool HasLookedOutside) Run(string xml, string xpath)
    {
        RecordNode record = XmlRecords.Read(XmlSource.FromString(xml), "i").Single();
        object result = new XPathQuery(xpath).Evaluate(record, out OutsideLook outside);
        return (
            result is List<XPathNode> nodes ? string.Join('|', nodes.Select(node => node.Value)) : $"{result}",
            outside.HasLooked
        );
    }
}
