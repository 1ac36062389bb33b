namespace XmlEvents.Tests;

/// <summary>What handlers, folds and callbacks see at the edges.</summary>
[TestClass]
public sealed class CallbackViewTests
{
    [TestMethod]
    [DataRow("<a/><a>&#32;</a>", 1)]
    [DataRow("<a/><a>&#32;</a>", 2)]
    [DataRow("<a></a><a><![CDATA[ ]]></a>", 1)]
    [DataRow("<a/>text<b/>", 1)]
    public void WhatFollowsAStopIsNotValidated(string content, int ends)
    {
        string xml = $"<!DOCTYPE r [<!ELEMENT r (a*)><!ELEMENT a (#PCDATA)>]><r>{content}</r>";
        SaxResult<int> result = XmlScanner.StringSax(
            xml,
            new StopsAtEnd(),
            ends,
            new() { Validation = ValidationMode.Dtd }
        );

        Assert.AreEqual((true, 0), (result.Stopped, result.State));
    }

    [TestMethod]
    public void OnlyATreeGivesAnEndedElementItsChildren()
    {
        const string Xml = "<r><a/>t</r>";
        List<string> seen = [];
        var options = new ScannerOptions
        {
            Event = (next, _) =>
            {
                if (next is { Phase: ScanPhase.Ended, Node: ElementNode { Name: "r" } root })
                {
                    seen.Add(root.ToString());
                }
            },
        };
        Node Hook(Node node, ScanContext context)
        {
            seen.AddRange(node is ElementNode { Name: "r" } ? [$"hook {node}"] : []);
            return node;
        }

        XmlScanner.StringDom(Xml, options);
        XmlScanner.StringSax(Xml, new StopsAtEnd(), -1, options);
        XmlScanner.StringSax(Xml, new XmlFold<int, int>().OnElement(_ => 0), 0, options with { Hook = Hook });

        Assert.AreEqual($"{Xml} | <r/> | <r/> | hook <r/>", Scan.Joined(seen));
    }

    [TestMethod]
    public void AnEmptyCDataSectionGivesNoNode()
    {
        const string Xml = "<r><![CDATA[]]></r>";
        int texts = 0;
        var options = new ScannerOptions { Event = (next, _) => texts += next.Node is TextNode ? 1 : 0 };
        XmlScanner.StringSax(Xml, new XmlFold<int, int>().OnElement(_ => 0).OnText(_ => texts++), 0, options);

        Assert.IsEmpty(Scan.Root(Xml).Nodes);
        Assert.IsEmpty(Scan.Root(Xml, options).Nodes);
        Assert.AreEqual(0, texts);
    }

    private sealed class StopsAtEnd : SaxHandler<int>
    {
        public override void OnEnd(SaxElement element, ref int state)
        {
            if (--state == 0)
            {
                element.Stop();
            }
        }
    }
}
