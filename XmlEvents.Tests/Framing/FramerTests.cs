using System.Text;
using System.Xml;
using CsCheck;
using XmlEvents.Markup;

namespace XmlEvents.Tests;

[TestClass]
public sealed class FramerTests
{
    [TestMethod]
    [DataRow("<a>", "StartTag")]
    [DataRow("</a \n>", "EndTag")]
    [DataRow("<a/>", "EmptyTag")]
    [DataRow("<a b='>' c=\"/>\">", "StartTag")]
    [DataRow("<a b='\"' c=\"'\"/>", "EmptyTag")]
    [DataRow("<a b='/'>", "StartTag")]
    [DataRow("<!--<a>'-> -->", "Comment")]
    [DataRow("<!-->-->", "Comment")]
    [DataRow("<![CDATA[</a>]>]]]>", "CData")]
    [DataRow("<?t '><a>??>", "Instruction")]
    [DataRow("<!DOCTYPE a SYSTEM '>['>", "Doctype")]
    [DataRow("<!DOCTYPE a [<!ENTITY e ']>'><!--']>--><?t \"]>?>]>", "Doctype")]
    public void FindsATokenAtEveryOffsetInABlock(string token, string kind)
    {
        for (int offset = 0; offset <= 2 * Block.Size; offset++)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(
                new string('x', offset) + token + new string('x', 2 * Block.Size) + "'\">"
            );
            Token expected = new(Enum.Parse<TokenKind>(kind), offset, offset + token.Length);
            foreach (int size in new[] { 1, 7, bytes.Length })
            {
                Assert.AreEqual(expected, Frame(bytes, [size], isScalar: false).Tokens.Single());
            }
        }
    }

    [TestMethod]
    [DataRow("<a <b>", 3)]
    [DataRow("<a b='<b>", 6)]
    [DataRow("<!x<b>", 3)]
    [DataRow("<!é<b>", 2)]
    [DataRow("<![CDATx<b>", 8)]
    public void EndsABrokenTokenAndGoesOn(string input, int length)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(input);
        Token[] expected = [new(TokenKind.Broken, 0, length), new(TokenKind.StartTag, bytes.Length - 3, bytes.Length)];

        CollectionAssert.AreEqual(expected, Frame(bytes, [1], isScalar: false).Tokens);
    }

    [TestMethod]
    public void FindsTheMarkupThatXmlReaderFinds() =>
        Gen.Select(StreamGen.Stream, StreamGen.Cuts)
            .ForSeeds(400, sample =>
            {
                (byte[] bytes, int[] cuts) = sample;
                IEnumerable<string> found = Frame(bytes, cuts, isScalar: false)
                    .Tokens.Select(token =>
                        token.Kind
                        + (
                            token.OpensElement || token.Kind == TokenKind.EndTag
                                ? Encoding.UTF8.GetString(token.Name(bytes))
                                : ""
                        )
                    );

                Assert.AreEqual(string.Join(" ", MarkupByXmlReader(bytes)), string.Join(" ", found));
            });

    [TestMethod]
    public void VectorAndScalarPathsAgreeOnAnyInputCutAnywhere()
    {
        Gen<byte[]> soup = Gen.OneOf(
                "<",
                ">",
                "'",
                "\"",
                "<a>",
                "<a b='c'>",
                "<a b=\"c\"/>",
                "</a>",
                "!",
                "?",
                "-",
                "]",
                "x",
                new string('x', 40)
            )
            .Array[0, 80]
            .Select(pieces => Encoding.UTF8.GetBytes(string.Concat(pieces)));
        Gen.Select(Gen.OneOf(StreamGen.Stream, StreamGen.Damaged, soup), StreamGen.Cuts)
            .ForSeeds(3000, sample =>
            {
                (byte[] bytes, int[] cuts) = sample;
                (List<Token> tokens, int safeEnd) = Frame(bytes, [int.MaxValue / 2], isScalar: true);
                foreach (
                    (List<Token> Tokens, int SafeEnd) other in new[]
                    {
                        Frame(bytes, cuts, isScalar: true),
                        Frame(bytes, cuts, isScalar: false),
                        Frame(bytes, [int.MaxValue / 2], isScalar: false),
                    }
                )
                {
                    CollectionAssert.AreEqual(tokens, other.Tokens);
                    Assert.AreEqual(safeEnd, other.SafeEnd);
                }
            });
    }

    [TestMethod]
    [DataRow("<a>text", "")]
    [DataRow("<a>x", "<b c='>")]
    [DataRow("<a>x", "<")]
    [DataRow("<a>x", "<!-- > --")]
    [DataRow("<a>x", "&")]
    [DataRow("<a>x", "&#x1F6")]
    [DataRow("<a>&amp;", "")]
    [DataRow("<a>x", "\r")]
    [DataRow("<a>x\r\n", "")]
    [DataRow("<a>x", "]")]
    [DataRow("<a>]", "]]")]
    [DataRow("<a>x", "\u00C3")]
    [DataRow("<a>x", "\u00E2\u0082")]
    [DataRow("<a>x", "\u00F0\u009F\u0098")]
    [DataRow("<a>\u00F0\u009F\u0098\u0080", "")]
    public void SafeEndHoldsBackWhatALaterByteCouldChange(string safe, string held) =>
        Assert.AreEqual(safe.Length, Frame(Encoding.Latin1.GetBytes(safe + held), [1], isScalar: false).SafeEnd);

    [TestMethod]
    public void AnInstructionAtAnySafeEndLeavesTheTextAsItWas() =>
        Gen.Select(StreamGen.Stream, StreamGen.Cuts)
            .ForSeeds(300, sample =>
            {
                (byte[] bytes, int[] cuts) = sample;
                var framer = default(Framer);
                List<byte> paused = [];
                int length = 0;
                int done = 0;
                foreach (byte[] chunk in StreamGen.Cut(bytes, cuts))
                {
                    framer.Frame(bytes.AsSpan(0, length += chunk.Length), null);
                    int safe = framer.SafeEnd(bytes.AsSpan(0, length));
                    paused.AddRange([.. bytes[done..safe], .. safe > done ? "<?pause?>"u8 : []]);
                    done = safe;
                }

                Assert.AreEqual(TextByXmlReader(bytes), TextByXmlReader([.. paused, .. bytes[done..]]));
            });

    /// <summary>Frames as a driver does, dropping the bytes before the safe end after each chunk.</summary>
    private static (List<Token> Tokens, int SafeEnd) Frame(byte[] bytes, int[] cuts, bool isScalar)
    {
        var framer = new Framer { IsScalar = isScalar };
        var list = new TokenList();
        List<Token> tokens = [];
        int dropped = 0;
        int length = 0;
        foreach (byte[] chunk in StreamGen.Cut(bytes, cuts))
        {
            ReadOnlySpan<byte> window = bytes.AsSpan(dropped..(length += chunk.Length));
            list.Clear();
            framer.Frame(window, list);
            for (int i = 0; i < list.Count; i++)
            {
                Token token = list.At(i, window);
                tokens.Add(new(token.Kind, token.Start + dropped, token.End + dropped));
            }

            int safe = framer.SafeEnd(window);
            framer.Shift(safe);
            dropped += safe;
        }

        return (tokens, dropped);
    }

    private static IEnumerable<XmlReader> Nodes(byte[] bytes)
    {
        using var reader = XmlReader.Create(new MemoryStream(bytes), new() { DtdProcessing = DtdProcessing.Parse });
        while (reader.Read())
        {
            yield return reader;
        }
    }

    private static string TextByXmlReader(byte[] bytes) =>
        string.Concat(
            Nodes(bytes)
                .Where(node => node is not { NodeType: XmlNodeType.ProcessingInstruction, Name: "pause" })
                .Select(node => node.Name + node.Value)
        );

    private static IEnumerable<string> MarkupByXmlReader(byte[] bytes) =>
        Nodes(bytes)
            .Select(node =>
                node.NodeType switch
                {
                    XmlNodeType.Element => (node.IsEmptyElement ? "EmptyTag" : "StartTag") + node.Name,
                    XmlNodeType.EndElement => "EndTag" + node.Name,
                    XmlNodeType.Comment => "Comment",
                    XmlNodeType.CDATA => "CData",
                    XmlNodeType.ProcessingInstruction or XmlNodeType.XmlDeclaration => "Instruction",
                    XmlNodeType.DocumentType => "Doctype",
                    _ => null,
                }
            )
            .OfType<string>();
}
