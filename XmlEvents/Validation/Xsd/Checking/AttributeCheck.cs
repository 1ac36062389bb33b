using System.Xml.Schema;
using XmlEvents.Parsing.Rows;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>Checks the attributes of the element that has just started.</summary>
internal sealed class AttributeCheck(ICheckedDocument document, ValueCheck values, KeyCheck keys)
{
    private readonly NameCache<AttributeHandling> _rules = new();
    private readonly List<NodeName> _names = [];

    /// <summary>The value of xsi:type, or null.</summary>
    public string? InstanceType { get; private set; }

    /// <summary>The value of xsi:nil, or null.</summary>
    public string? Nil { get; private set; }

    /// <summary>Reads the names, and the two attributes that decide how the rest is checked.</summary>
    public void Read()
    {
        _names.Clear();
        InstanceType = null;
        Nil = null;
        for (int index = 0, count = document.AttributeCount; index < count; index++)
        {
            NodeName name = document.AttributeName(index);
            _names.Add(name);
            if (name.NamespaceUri == XmlSchema.InstanceNamespace)
            {
                InstanceType = name.LocalName == "type" ? document.AttributeValue(index).ToString() : InstanceType;
                Nil = name.LocalName == "nil" ? document.AttributeValue(index).ToString() : Nil;
            }
        }
    }

    public void Check(AttributeUses uses)
    {
        int required = 0;
        bool hasId = uses.HasId;
        for (int index = 0; index < _names.Count; index++)
        {
            NodeName name = _names[index];
            AttributeHandling rule = _rules.Find(uses, name) ?? _rules.Add(uses, name, uses.RuleFor(name));
            required += rule.Declaration is { IsRequired: true } ? 1 : 0;
            if (rule.Type is not null)
            {
                CheckValue(index, rule.Type, rule.Declaration?.Constraint);
            }
            else if (rule.Refusal is not null)
            {
                Refuse(name, rule.Refusal);
            }

            // Part 1, 3.4.4, clause 5.
            if (rule is { IsWild: true, Declaration.IsId: true })
            {
                if (hasId)
                {
                    Refuse(name, "would be a second attribute of the type ID");
                }

                hasId = true;
            }
        }

        if (required < uses.Required.Length)
        {
            ReportMissing(uses);
        }

        if (uses.Defaulted.Length > 0 && (uses.DefaultsHoldIds || keys.HasTargets))
        {
            NoteDefaults(uses);
        }
    }

    /// <summary>Whether the element was written without an attribute.</summary>
    public bool Lacks(SchemaAttribute attribute)
    {
        foreach (NodeName name in _names)
        {
            if (name.LocalName == attribute.Name.Name && name.NamespaceUri == attribute.Name.Namespace)
            {
                return false;
            }
        }

        return true;
    }

    private void CheckValue(int index, SimpleType type, ValueConstraint? constraint)
    {
        NodeName name = _names[index];
        bool isField = keys.HasTargets && keys.FindAttributeFields(name.LocalName, name.NamespaceUri!);
        if (isField || ValueCheck.NeedsText(type, constraint))
        {
            SimpleValue? value = values.Check(document.AttributeValue(index), type, constraint, name, isField);
            if (isField)
            {
                keys.FillAttributeFields(value);
            }
        }
    }

    private void NoteDefaults(AttributeUses uses)
    {
        foreach (SchemaAttribute attribute in uses.Defaulted)
        {
            if (attribute.Constraint!.Value is { } value && Lacks(attribute))
            {
                values.Note(value, attribute.Type, attribute.Name.Name);
                if (keys.FindAttributeFields(attribute.Name.Name, attribute.Name.Namespace))
                {
                    keys.FillAttributeFields(value);
                }
            }
        }
    }

    private void Refuse(NodeName name, string cause) =>
        document.Report(
            XmlErrorCode.InvalidAttribute,
            $"The attribute {SafeText.Quote(name.Name)} {cause} on the element {SafeText.Quote(document.Name.Name)}."
        );

    private void ReportMissing(AttributeUses uses)
    {
        foreach (SchemaAttribute attribute in uses.Required.Where(Lacks))
        {
            document.Report(
                XmlErrorCode.InvalidAttribute,
                $"The element {SafeText.Quote(document.Name.Name)} lacks the required attribute "
                    + $"{ExpectedNames.Of(attribute.Name, "")}."
            );
        }
    }
}
