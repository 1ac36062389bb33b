using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>Decides the type of an element from its declaration and its xsi:type (Part 1, 3.3.4).</summary>
internal sealed class TypeChoice(SchemaModel model, ICheckedDocument document)
{
    private const int MostKept = 1024;

    // What xsi:type gave before, by the declaration, the value and the namespace of its prefix.
    private Dictionary<(SchemaElement?, string, string?), ElementType>? _allowed;

    /// <summary>The type of the element that has just started; null if it has none, which is reported.</summary>
    public ElementType? Choose(ChildRule rule, string? instanceType)
    {
        if (rule.Declaration is { IsAbstract: true } head)
        {
            string expected = ExpectedNames.Sentence(head.Substitutes, document.Name.NamespaceUri!);
            Report($"is abstract, so another must stand in its place. {expected}");
        }

        ElementType? type = instanceType is null ? Declared(rule) : Named(rule, instanceType);
        if (type is { IsAbstract: true })
        {
            Report(
                $"has the abstract type {SafeText.Quote(type.Source.QualifiedName.Name)}. "
                    + "Its xsi:type must name a type that is derived from it and not abstract."
            );
            return null;
        }

        return type;
    }

    private ElementType? Declared(ChildRule rule)
    {
        if (rule is { Declaration: null, Processing: XmlSchemaContentProcessing.Strict })
        {
            Report("has no global declaration, which it needs here. Its content went unchecked.");
            return null;
        }

        return rule.Declaration?.Type ?? model.AnyType;
    }

    private ElementType? Named(ChildRule rule, string written)
    {
        string prefix = written[..Math.Max(written.IndexOf(':', StringComparison.Ordinal), 0)].TrimStart();
        var key = (rule.Declaration, written, document.Namespaces.LookupNamespace(prefix));
        if ((_allowed ??= []).TryGetValue(key, out ElementType? type))
        {
            return type;
        }

        type = model.TypeNamed(written, document.Namespaces);
        if (type is null && rule is { Declaration: null, Processing: XmlSchemaContentProcessing.Lax })
        {
            return model.AnyType;
        }

        if (type is null || rule.Declaration?.MayTake(type) == false)
        {
            string cause = type is null
                ? "the schemas do not define"
                : "is not derived from its declared type, or only in a way that is blocked";
            Report($"has the xsi:type {SafeText.Quote(written)}, which {cause}. Its content went unchecked.");
            return null;
        }

        if (_allowed.Count < MostKept)
        {
            _allowed[key] = type;
        }

        return type;
    }

    private void Report(string predicate) =>
        document.Report(XmlErrorCode.InvalidContent, $"The element {ExpectedNames.Of(document.Name, "")} {predicate}");
}
