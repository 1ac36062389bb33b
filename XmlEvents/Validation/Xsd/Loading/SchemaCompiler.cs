using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>
/// Compiles schema files whose includes are all in place: System.Xml the structures, and we the values.
/// </summary>
internal static partial class SchemaCompiler
{
    private const int MostElements = 400_000;
    private const int StackPerElement = 2048;

    /// <exception cref="Fault">They do not compile.</exception>
    public static CompiledSchema Compile(IReadOnlyList<SchemaFile> roots, IReadOnlyList<SchemaFile> files)
    {
        long size = files.Sum(file => (long)file.Size);
        if (size > MostElements)
        {
            throw roots[0].Fault($"The schemas have more than {SafeText.Number(MostElements)} elements.", 0, 0);
        }

        // System.Xml recurses along every chain of types, groups and includes, so it gets a stack that no chain can
        // outgrow.
        var compiled = new TaskCompletionSource<CompiledSchema>();
        void Run()
        {
            try
            {
                compiled.SetResult(CompileHere(roots, files));
            }
            catch (Exception e)
            {
                compiled.SetException(e);
            }
        }

        new Thread(Run, (8 << 20) + (int)size * StackPerElement)
        {
            IsBackground = true,
            Name = "XmlEvents schema",
        }.Start();
        return compiled.Task.GetAwaiter().GetResult();
    }

    private static CompiledSchema CompileHere(IReadOnlyList<SchemaFile> roots, IReadOnlyList<SchemaFile> files)
    {
        XmlSchemaSet set = CompileStructures(roots, files);
        try
        {
            var types = new SimpleTypeTable(set);
            var constraints = new ConstraintTable(set, types);
            new ValueRules(set, types, constraints).Check();
            return new(set, types, constraints);
        }
        catch (Fault fault) when (fault.Site is { } site)
        {
            SchemaFile file = files.FirstOrDefault(file => file.Address == site.SourceName) ?? roots[0];
            throw fault.In(site with { SourceName = file.Resource.Name });
        }
    }

    private static XmlSchemaSet CompileStructures(IReadOnlyList<SchemaFile> roots, IReadOnlyList<SchemaFile> files)
    {
        bool needsStandIn = false;
        foreach (SchemaFile file in files)
        {
            needsStandIn |= WithheldValues.TakeFrom(file.Schema);
        }

        var set = new XmlSchemaSet { XmlResolver = null };
        try
        {
            if (needsStandIn)
            {
                set.Add(WithheldValues.StandInSchema());
            }

            foreach (SchemaFile root in roots)
            {
                set.Add(root.Schema);
            }

            set.Compile();
            return set;
        }
        catch (XmlSchemaException e)
        {
            SchemaFile file = files.FirstOrDefault(file => file.Address == e.SourceUri) ?? roots[0];
            throw file.Fault(
                SchemaFile.Explain(e) + DescribeClash(e, files),
                e.LineNumber,
                e.LinePosition - "<".Length,
                e
            );
        }
        catch (Exception e)
            when (e
                    is XmlException
                        or ArgumentException
                        or FormatException
                        or OverflowException
                        or InvalidCastException
                        or InvalidOperationException
                        or NullReferenceException
                        or IndexOutOfRangeException
            )
        {
            // System.Xml meets some faulty schemas with an exception that is not its own.
            throw roots[0].Fault($"The schema cannot be compiled: {e.Message}", 0, 0, e);
        }
    }

    /// <summary>For a name that is declared twice, a sentence with both places.</summary>
    private static string DescribeClash(XmlSchemaException error, IEnumerable<SchemaFile> files)
    {
        Match clash = Redeclared().Match(error.Message);
        string[] places =
        [
            .. from file in files
            where file.Schema.TargetNamespace is null || file.Schema.TargetNamespace == clash.Groups["namespace"].Value
            from item in file.Schema.Items.Cast<XmlSchemaObject>()
            where clash.Success && Declares(item, clash.Groups["kind"].Value) == clash.Groups["name"].Value
            select $"{file.Resource.Name} (line {item.LineNumber})",
        ];
        return places.Length > 1 ? $" It is declared in {string.Join(" and in ", places)}. Keep one of them." : "";
    }

    private static string? Declares(XmlSchemaObject item, string kind) =>
        (item, kind) switch
        {
            (XmlSchemaElement element, "element") => element.Name,
            (XmlSchemaAttribute attribute, "attribute") => attribute.Name,
            (XmlSchemaType type, "simpleType" or "complexType") => type.Name,
            (XmlSchemaGroup group, "group") => group.Name,
            (XmlSchemaAttributeGroup group, "attributeGroup") => group.Name,
            (XmlSchemaNotation notation, "notation") => notation.Name,
            _ => null,
        };

    [GeneratedRegex(@"(?<kind>\w+) '(?:(?<namespace>.*):)?(?<name>[^:']+)' has already been declared")]
    private static partial Regex Redeclared();
}
