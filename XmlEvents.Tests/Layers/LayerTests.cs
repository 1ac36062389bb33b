using System.Xml;

namespace XmlEvents.Tests;

[TestClass]
public sealed class LayerTests
{
    private static readonly CompiledType[] Library = CompiledCode.Read(typeof(XmlScanner).Assembly.Location);

    [TestMethod]
    public void EveryFolderHasAPlaceInTheOrder() => AssertNone(FolderRules.Unplaced(Library));

    [TestMethod]
    public void FoldersUseOnlyThoseBelowThem() => AssertNone(FolderRules.UpwardUses(Library));

    [TestMethod]
    public void AnInternalTypesNamespaceIsItsFolder() => AssertNone(FolderRules.WrongNamespaces(Library));

    [TestMethod]
    public void OnlyThreeFoldersNameXmlReader() => AssertNone(FolderRules.StrayReaders(Library));

    [TestMethod]
    public void TheToolUsesOnlyTheInternalsThatAreOpenToIt()
    {
        CompiledType[] tool = CompiledCode.Read(Tool.AssemblyOf("XmlEvents.Cli"));
        Assert.Contains(type => type.Uses.Contains(typeof(SafeText).FullName), tool);
        AssertNone(FolderRules.ClosedInternals(tool, Library));
    }

    [TestMethod]
    public void EveryTypeOfTheLibraryIsRead() =>
        AssertNone(
            typeof(XmlScanner)
                .Assembly.GetTypes()
                .Where(type => !type.IsNested && $"{type.Namespace}".StartsWith("XmlEvents", StringComparison.Ordinal))
                .Select(type => type.FullName)
                .Except(Library.Select(type => type.FullName))
        );

    [TestMethod]
    public void EveryKindOfUseIsSeen()
    {
        CompiledType sample = CompiledCode
            .Read(typeof(LayerTests).Assembly.Location)
            .Single(type => type.Name == nameof(LayerTests));
        string[] expected =
        [
            "Resolver",
            "Element",
            "Comment",
            "Entity",
            "Notation",
            "Convert",
            "Attribute",
            "Document",
            "Exception",
        ];
        Assert.AreEqual("Layers", sample.Folder);
        AssertNone(expected.Select(name => $"System.Xml.Xml{name}").Except(sample.Uses));
    }

    [TestMethod]
    [DataRow("Input", "Markup", true)]
    [DataRow("Markup", "Input", false)]
    [DataRow("Input/Http", "Parsing/Rows", false)]
    [DataRow("Input/Archives/Tar", "Input/Sources", true)]
    [DataRow("Input/Sources", "Input/Archives/Tar", false)]
    [DataRow("Input/Archives/Tar", "Input/Archives/Zip", false)]
    [DataRow("Parsing/Reader", "Parsing/Plain", false)]
    [DataRow("Input", "Input/Http", true)]
    [DataRow("Input/Http", "Input", true)]
    [DataRow("Common", "", true)]
    public void AUseIsJudgedWhereThePathsPart(string user, string used, bool isAllowed) =>
        Assert.HasCount(isAllowed ? 0 : 1, FolderRules.UpwardUses([Made("A", user, "N.B"), Made("B", used)]));

    [TestMethod]
    public void TheOtherRulesCanFail()
    {
        CompiledType[] library = [Made("A", "Input/New", "System.Xml.XmlReader")];
        Assert.AreEqual("Input/New has no place in the order", FolderRules.Unplaced(library).Single());
        Assert.AreEqual("N.A belongs in XmlEvents.Input.New", FolderRules.WrongNamespaces(library).Single());
        Assert.AreEqual("A of Input/New names XmlReader", FolderRules.StrayReaders(library).Single());
        Assert.AreEqual(
            "The tool's T uses A of Input/New",
            FolderRules.ClosedInternals([Made("T", "", "N.A")], library).Single()
        );
    }

    private static CompiledType Made(string name, string folder, params string[] uses) =>
        new("N", name, IsPublic: false, folder, uses);

    private static void AssertNone(IEnumerable<string> breaches)
    {
        string[] all = [.. breaches.Order(StringComparer.Ordinal)];
        Assert.IsEmpty(all, $"\n{string.Join('\n', all)}");
    }

    /// <summary>Names each of some types in another way, for <see cref="EveryKindOfUseIsSeen"/>.</summary>
    internal abstract class Sample : XmlResolver
    {
        public List<XmlElement[]> Field { get; } = [];

        public abstract XmlComment Signature<T>(ref XmlEntity entity)
            where T : XmlNotation;

        public static Func<object> Lambda() => () => XmlConvert.ToString(Array.Empty<XmlAttribute>().Length);

        public static async Task<object> StateMachine()
        {
            try
            {
                await Task.Yield();
                return new XmlDocument();
            }
            catch (XmlException)
            {
                return null;
            }
        }
    }
}
