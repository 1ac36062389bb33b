namespace XmlEvents.Tests;

/// <summary>Edits a record in seeded ways, with parts of itself and of another document.</summary>
internal sealed class RandomEdits(int seed, ElementNode other)
{
    private static readonly string[] Texts = ["]]", ">", "]", "\n", "\r", "<&'\"", "]]>", "😀"];

    private readonly Random _random = new(seed);
    private Node[] _parts = [];

    public ElementNode Apply(ElementNode record)
    {
        ElementNode[] elements = [record, other, .. record.Descendants(), .. other.Descendants()];
        _parts = [.. elements.SelectMany(element => element.Nodes), other];
        return Edit(_random.Next(5) == 0 ? Pick(elements) : record);
    }

    private ElementNode Edit(ElementNode element)
    {
        if (_random.Next(4) > 0)
        {
            element = element.WithNodes([.. element.Nodes.SelectMany(EditChild)]);
        }

        return _random.Next(14) switch
        {
            0 => element.WithAttribute("k", Pick(Texts)),
            1 => element.Without("//@id", "//b"),
            2 => element.WithName("n", Pick(["", "urn:d1", "urn:n"])),
            3 => element.WithAttribute("xmlns:q", null),
            4 => element.WithAttribute("xmlns:q", "urn:other"),
            5 => element.WithAttribute("xmlns", null),
            6 => element.WithAttributes(element.Attributes.Reverse()),
            7 => element.WithValue("item", Pick(Texts)),
            _ => element,
        };
    }

    private Node[] EditChild(Node child) =>
        _random.Next(10) switch
        {
            0 => [],
            1 => [Pick(_parts), child],
            2 => [child, new TextNode(Pick(Texts), isCData: _random.Next(3) == 0)],
            3 => [new ElementNode("w", "urn:w", [child])],
            _ => [child is ElementNode element ? Edit(element) : child],
        };

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];
}
