using System.Xml;
using System.Xml.Linq;

namespace XmlEvents.Benchmarks;

/// <summary>System.Xml's side of each row, as a careful user would write it.</summary>
public static class Bare
{
    public static Totals Reader(string file)
    {
        using FileStream stream = File.OpenRead(file);
        return Reader(stream);
    }

    public static Totals Reader(Stream stream)
    {
        using var reader = XmlReader.Create(stream);
        long names = 0;
        long values = 0;
        while (reader.Read())
        {
            switch (reader.NodeType)
            {
                case XmlNodeType.Element:
                    names += reader.Name.Length;
                    while (reader.MoveToNextAttribute())
                    {
                        names += reader.Name.Length;
                        values += reader.Value.Length;
                    }

                    break;
                case XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.SignificantWhitespace or XmlNodeType.Comment:
                case XmlNodeType.Whitespace when reader.Depth > 0:
                    values += reader.Value.Length;
                    break;
            }
        }

        return new(names, values);
    }

    public static long ReadFrom(Stream stream, string record)
    {
        using var reader = XmlReader.Create(stream, new() { CloseInput = true, DtdProcessing = DtdProcessing.Parse });
        long count = 0;
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == record)
            {
                count += XNode.ReadFrom(reader) is XElement ? 1 : 0;
            }
            else
            {
                reader.Read();
            }
        }

        return count;
    }

    public static long Search(string file, string name) =>
        Root(file).Descendants(name).Sum(element => (long)element.Value.Length);

    public static long Nodes(string file) => Root(file).DescendantNodes().LongCount();

    private static XElement Root(string file) => XDocument.Load(file, LoadOptions.PreserveWhitespace).Root!;
}
