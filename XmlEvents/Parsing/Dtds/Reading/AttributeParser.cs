using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds.Reading;

/// <summary>Reads the attributes of an attribute list.</summary>
/// <param name="input">The DTD.</param>
/// <param name="scope">Its entities, and where faults go.</param>
/// <param name="hasExternalSubset">Whether the DOCTYPE names one.</param>
internal sealed class AttributeParser(DtdInput input, IDtdScope scope, bool hasExternalSubset)
{
    private static readonly (string Word, AttributeType Type)[] Types =
    [
        ("CDATA", AttributeType.CData),
        ("ID", AttributeType.Id),
        ("IDREF", AttributeType.IdRef),
        ("IDREFS", AttributeType.IdRefs),
        ("ENTITY", AttributeType.Entity),
        ("ENTITIES", AttributeType.Entities),
        ("NMTOKEN", AttributeType.NmToken),
        ("NMTOKENS", AttributeType.NmTokens),
        ("NOTATION", AttributeType.Notation),
    ];

    public AttributeDeclaration Read(string element)
    {
        Origin origin = input.Here;
        string name = DeclaredNames.TakeQualified(input, scope, "an attribute's name or '>'");
        input.RequireSpace();
        AttributeType type = ReadType();
        string[] values = type is AttributeType.Notation or AttributeType.Enumeration ? ReadValues(type) : [];
        input.RequireSpace();
        bool isRequired = input.TakeWord("#REQUIRED");
        if (isRequired || input.TakeWord("#IMPLIED"))
        {
            return new(name, type, origin) { Values = values, IsRequired = isRequired };
        }

        bool isFixed = input.TakeWord("#FIXED");
        if (isFixed)
        {
            input.RequireSpace();
        }

        string value = ReadDefault();
        var attribute = new AttributeDeclaration(name, type, origin)
        {
            Values = values,
            IsFixed = isFixed,
            Default = type == AttributeType.CData ? value : NameRules.CollapseSpaces(value),
        };
        CheckDefault(attribute, element);
        return attribute;
    }

    private AttributeType ReadType()
    {
        foreach ((string word, AttributeType type) in Types)
        {
            if (input.TakeWord(word))
            {
                return type;
            }
        }

        return input.Rest.StartsWith('(') ? AttributeType.Enumeration : throw input.Expected("an attribute's type");
    }

    private string[] ReadValues(AttributeType type)
    {
        if (type == AttributeType.Notation)
        {
            input.RequireSpace();
        }

        input.Require("(");
        List<string> values = [];
        HashSet<string> distinct = [];
        do
        {
            input.SkipSpace();
            Origin origin = input.Here;
            values.Add(type == AttributeType.Notation ? input.TakeName("a notation's name") : input.TakeToken());
            if (!distinct.Add(values[^1]))
            {
                scope.Current.AddFault(
                    $"{SafeText.Quote(values[^1])} stands twice among one attribute's values.",
                    origin
                );
            }

            input.SkipSpace();
        } while (input.Take("|"));

        return input.Take(")") ? [.. values] : throw input.Expected("'|' or ')'");
    }

    private string ReadDefault()
    {
        Origin origin = input.Here;
        string value = input.TakeLiteral("#REQUIRED, #IMPLIED or a default value");
        DtdInput.At(origin, () => value = new AttributeExpander(name => Resolve(name, origin)).Expand(value));
        return value;
    }

    private EntityDeclaration? Resolve(string name, Origin origin)
    {
        if ((scope.FindEntity(name, isParameter: false) ?? scope.FindSupplied(name)) is { } entity)
        {
            scope.Spend(entity.Value?.Length ?? 0);
            return entity;
        }

        // Where a parser need not have read all declarations, XML calls this invalid and not malformed.
        string message = $"The entity &{name}; is not declared before the default that uses it.";
        if (!hasExternalSubset && !input.HasMetReference)
        {
            throw new Fault(XmlErrorCode.Malformed, message);
        }

        scope.Current.AddFault(message, origin);
        return null;
    }

    private void CheckDefault(AttributeDeclaration attribute, string element)
    {
        string? cause =
            attribute.Type == AttributeType.Id
                ? "cannot be, since an ID has none"
                : attribute.CheckForm(attribute.Default!);
        if (cause is not null)
        {
            string which = $"the attribute {SafeText.Quote(attribute.Name)} of {SafeText.Quote(element)}";
            scope.Current.AddFault(
                $"The default {SafeText.Quote(attribute.Default!)} of {which} {cause}.",
                attribute.Origin
            );
        }
    }
}
