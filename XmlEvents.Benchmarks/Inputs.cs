using System.Text;

namespace XmlEvents.Benchmarks;

/// <summary>One input file, and the name of its records.</summary>
public sealed record Input(string Name, string Path, string Record);

/// <summary>The three shapes of input: many small elements, mostly attributes, and long text.</summary>
public sealed class Inputs
{
    private const string AttrsSchema = """
        <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
          <xs:complexType name="Tag">
            <xs:attribute name="k" type="xs:string" use="required"/>
            <xs:attribute name="v" type="xs:string" use="required"/>
          </xs:complexType>
          <xs:complexType name="Node">
            <xs:sequence><xs:element name="tag" type="Tag" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>
            <xs:attribute name="id" type="xs:long" use="required"/>
            <xs:attribute name="version" type="xs:int"/>
            <xs:attribute name="timestamp" type="xs:dateTime"/>
            <xs:attribute name="uid" type="xs:int"/>
            <xs:attribute name="user" type="xs:string"/>
            <xs:attribute name="lat" type="xs:decimal" use="required"/>
            <xs:attribute name="lon" type="xs:decimal" use="required"/>
          </xs:complexType>
          <xs:element name="osm">
            <xs:complexType><xs:sequence>
              <xs:element name="node" type="Node" minOccurs="0" maxOccurs="unbounded"/>
            </xs:sequence></xs:complexType>
          </xs:element>
        </xs:schema>
        """;

    private Inputs(string folder)
    {
        Input At(string name, string record) => new(name, Path.Join(folder, name + ".xml"), record);
        Dense = At("dense", "character");
        Attrs = At("attrs", "node");
        Text = At("text", "page");
        Schema = Path.Join(folder, "attrs.xsd");
    }

    /// <summary>Where everything that the benchmarks make goes.</summary>
    public static string Scratch { get; } = Directory.CreateDirectory(Path.Join("artifacts", "benchmarks")).FullName;

    public Input Dense { get; }

    public Input Attrs { get; }

    public Input Text { get; }

    public string Schema { get; }

    /// <summary>The real KANJIDIC2, with its DOCTYPE, which may or may not lie beside the others.</summary>
    public Input Kanjidic =>
        Dense with
        {
            Name = "kanjidic2",
            Path = Path.Join(Path.GetDirectoryName(Dense.Path), "kanjidic2.xml"),
        };

    /// <summary>The records of <see cref="Dense"/> ten times over. The file is made when it is first needed.</summary>
    public Input TenfoldDense => field ??= Dense with { Path = Cut(Dense, 1, 10 * new FileInfo(Dense.Path).Length)[0] };

    public IEnumerable<Input> All => [Dense, Attrs, Text];

    public static Inputs Prepare(string? folder, int megabytes)
    {
        var inputs = new Inputs(
            folder is null
                ? Directory.CreateDirectory(Path.Join(Scratch, $"inputs-{megabytes}")).FullName
                : Path.GetFullPath(folder)
        );
        if (folder is null && !File.Exists(inputs.Schema))
        {
            var random = new Random(1);
            Write(
                inputs.Dense.Path,
                "<kanjidic2>",
                number => Character(random, number),
                "</kanjidic2>",
                megabytes * 1_000_000L
            );
            Write(inputs.Attrs.Path, "<osm>", number => Node(random, number), "</osm>", megabytes * 1_000_000L);
            Write(
                inputs.Text.Path,
                "<mediawiki xmlns=\"urn:example:export\">",
                number => Page(random, number),
                "</mediawiki>",
                megabytes * 1_000_000L
            );
            File.WriteAllText(inputs.Schema, AttrsSchema);
        }

        return inputs;
    }

    /// <summary>
    /// Writes the next so many bytes of an input's records into each of some files, and returns their paths.
    /// </summary>
    public static string[] Cut(Input input, int files, long bytes)
    {
        string folder = Directory.CreateDirectory(Path.Join(Scratch, $"{input.Name}-{files}x{bytes}")).FullName;
        string[] paths = [.. Enumerable.Range(0, files).Select(index => Path.Join(folder, $"{index:D5}.xml"))];
        using IEnumerator<RecordNode> records = Enumerable
            .Repeat(0, int.MaxValue)
            .SelectMany(_ => XmlRecords.Read(XmlSource.FromFile(input.Path), input.Record))
            .GetEnumerator();
        records.MoveNext();
        string root = records.Current.Parent!.Name;
        foreach (string path in paths)
        {
            Write(path, $"<{root}>", _ => records.MoveNext() ? $"{records.Current}\n" : "", $"</{root}>", bytes);
        }

        return paths;
    }

    internal static string Word(Random random, string letters = "etaoinshrdlucmfwyp") =>
        random.GetString(letters, random.Next(2, 10));

    internal static string Several(Random random, int most, Func<string> one) =>
        string.Concat(Enumerable.Range(0, random.Next(1, most + 1)).Select(_ => one()));

    private static void Write(string path, string opening, Func<int, string> record, string closing, long bytes)
    {
        using FileStream file = File.Create(path, 1 << 16);
        file.Write(Encoding.UTF8.GetBytes($"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{opening}\n"));
        for (int number = 1; file.Position < bytes; number++)
        {
            file.Write(Encoding.UTF8.GetBytes(record(number)));
        }

        file.Write(Encoding.UTF8.GetBytes(closing + "\n"));
    }

    private static string Character(Random random, int number)
    {
        string Typed(string name, string attribute, int most, params string[] types) =>
            Several(random, most, () =>
                $"<{name} {attribute}=\"{types[random.Next(types.Length)]}\">{random.Next(9999)}</{name}>\n"
            );

        char literal = (char)(0x4E00 + number % 20000);
        return $"<!-- Entry for {literal} -->\n<character>\n<literal>{literal}</literal>\n<codepoint>\n"
            + $"{Typed("cp_value", "cp_type", 3, "ucs", "jis208")}</codepoint>\n"
            + $"<misc>\n<grade>{random.Next(1, 10)}</grade>\n<stroke_count>{random.Next(1, 25)}</stroke_count>\n"
            + "</misc>\n"
            + "<dic_number>\n"
            + $"{Typed("dic_ref", "dr_type", 10, "index_a", "index_b", "frequency", "school")}</dic_number>\n"
            + "<reading_meaning>\n<rmgroup>\n"
            + Several(random, 10, () => $"<reading r_type=\"ja_on\">{Word(random, "アイウエオカキクケコ")}</reading>\n")
            + Several(random, 7, () => $"<meaning>{Word(random)}</meaning>\n")
            + "</rmgroup>\n</reading_meaning>\n</character>\n";
    }

    private static string Node(Random random, int number)
    {
        string start =
            $" <node id=\"{number}\" version=\"{random.Next(1, 10)}\" "
            + $"timestamp=\"{DateTime.UnixEpoch.AddSeconds(random.Next()):s}Z\" uid=\"{random.Next(1_000_000)}\""
            + $" user=\"u{random.Next(9999)}\" lat=\"{random.NextDouble() * 180 - 90:F7}\" "
            + $"lon=\"{random.NextDouble() * 360 - 180:F7}\"";
        return random.Next(5) < 3
            ? start + "/>\n"
            : $"{start}>\n"
                + $"{Several(random, 3, () => $"  <tag k=\"{Word(random)}\" v=\"l&apos;é{Word(random)}\"/>\n")} "
                + "</node>\n";
    }

    private static string Page(Random random, int number)
    {
        string[] rare = ["&lt;ref&gt;", "&amp;", "&quot;", "déjà", "京都", "\n", "[[link]]"];
        string body = Several(random, 1500, () =>
            (random.Next(36) == 0 ? rare[random.Next(rare.Length)] : Word(random)) + " "
        );
        return $"  <page>\n    <title>Page {number}</title>\n    <id>{number}</id>\n    <revision>\n"
            + "      <timestamp>2025-06-07T08:09:10Z</timestamp>\n"
            + $"      <text xml:space=\"preserve\">{body}</text>\n    </revision>\n  </page>\n";
    }
}
