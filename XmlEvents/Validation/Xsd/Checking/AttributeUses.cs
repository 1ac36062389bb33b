using System.Xml;
using System.Xml.Schema;
using XmlEvents.Parsing.Rows;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>What a type says about an attribute of some name.</summary>
/// <param name="Type">What its value must fit; null if it is not checked.</param>
/// <param name="Declaration">Null if the schemas have none.</param>
/// <param name="IsWild">Whether the wildcard let it in.</param>
/// <param name="Refusal">The end of a sentence, if it is not allowed.</param>
internal sealed record AttributeHandling(
    SimpleType? Type = null,
    SchemaAttribute? Declaration = null,
    bool IsWild = false,
    string? Refusal = null
)
{
    public static AttributeHandling Unchecked { get; } = new();
}

/// <summary>The attributes that a type allows.</summary>
internal sealed class AttributeUses
{
    private static readonly AttributeHandling NotAllowed = new(Refusal: "is not allowed");
    private static readonly AttributeHandling NotDeclared = new(Refusal: "has no global declaration, which it needs");

    private readonly SchemaModel _model;
    private readonly Dictionary<XmlQualifiedName, AttributeHandling> _rules;
    private readonly Wildcard? _wildcard;

    /// <param name="model">The schemas.</param>
    /// <param name="type">Null for a simple type.</param>
    public AttributeUses(SchemaModel model, XmlSchemaComplexType? type)
    {
        _model = model;
        All =
        [
            .. (type?.AttributeUses.Values.Cast<XmlSchemaAttribute>() ?? [])
                .Where(attribute => attribute.Use != XmlSchemaUse.Prohibited)
                .Select(model.AttributeOf),
        ];
        _rules = All.ToDictionary(use => use.Name, use => new AttributeHandling(use.Type, use));
        _wildcard = type is null ? null : Wildcard.ForAttributesOf(type, model.Groups);
        Required = [.. All.Where(use => use.IsRequired)];
        Defaulted = [.. All.Where(use => use is { IsRequired: false, Constraint: not null })];
        DefaultsHoldIds = Defaulted.Any(use => use.Type.MayHoldIds);
        HasId = All.Any(use => use.IsId);
    }

    public SchemaAttribute[] All { get; }

    public SchemaAttribute[] Required { get; }

    /// <summary>Those that have a value even if they are left out.</summary>
    public SchemaAttribute[] Defaulted { get; }

    public bool DefaultsHoldIds { get; }

    public bool HasId { get; }

    public AttributeHandling RuleFor(NodeName written)
    {
        var name = new XmlQualifiedName(written.LocalName, written.NamespaceUri);
        return name switch
        {
            { Namespace: NodeName.XmlnsNamespace } => AttributeHandling.Unchecked,
            { Namespace: XmlSchema.InstanceNamespace, Name: "type" } => BuiltIn(XmlTypeCode.QName),
            { Namespace: XmlSchema.InstanceNamespace, Name: "nil" } => BuiltIn(XmlTypeCode.Boolean),
            { Namespace: XmlSchema.InstanceNamespace, Name: "schemaLocation" or "noNamespaceSchemaLocation" } =>
                AttributeHandling.Unchecked,
            _ => _rules.GetValueOrDefault(name) ?? WildRuleFor(name),
        };
    }

    private AttributeHandling BuiltIn(XmlTypeCode code) =>
        new(_model.Schema.SimpleTypeOf(XmlSchemaType.GetBuiltInSimpleType(code)));

    private AttributeHandling WildRuleFor(XmlQualifiedName name)
    {
        if (_wildcard?.Allows(name.Namespace) != true)
        {
            return NotAllowed;
        }

        if (_wildcard.Processing != XmlSchemaContentProcessing.Skip && _model.GlobalAttribute(name) is { } global)
        {
            return new(global.Type, global, IsWild: true);
        }

        return _wildcard.Processing == XmlSchemaContentProcessing.Strict ? NotDeclared : AttributeHandling.Unchecked;
    }
}
