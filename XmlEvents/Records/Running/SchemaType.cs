using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.CompilerServices;
using XmlEvents.Query;
using XmlEvents.Validation.Datatypes;
using XmlEvents.Validation.Xsd.Checking;

namespace XmlEvents.Records.Running;

/// <summary>A type of the compiled schemas, or a document that is checked against them.</summary>
internal sealed class SchemaType : DeclaredType
{
    // The cache of children is limited, since a wildcard admits any number of names.
    private const int MostKept = 4096;

    private static readonly ConditionalWeakTable<object, SchemaType> Known = [];

    private readonly ConcurrentDictionary<(string Namespace, string Local), SchemaType> _children = [];
    private readonly SchemaModel _model;
    private readonly Placement _placement;
    private int _kept;

    private SchemaType(SchemaModel model, ElementType[] types, bool isSkipped)
    {
        _model = model;
        _placement = new([], types, isSkipped);
        Value = types is [var type] ? ValueOf(type.Simple) : default;
    }

    public override DeclaredValue Value { get; }

    private SchemaType Skipped => _placement.MayBeSkipped ? this : field ??= new(_model, [], isSkipped: true);

    public static SchemaType OfDocument(SchemaModel model) =>
        Known.GetValue(model, static key => new((SchemaModel)key, [], isSkipped: false));

    public override DeclaredValue AttributeValue(NameView name) =>
        _placement.Types is [var type] ? ValueOf(type.Attributes.RuleFor(name.Whole).Type) : default;

    public override DeclaredType Child(NameView name)
    {
        if (_children.TryGetValue((name.Namespace, name.Local), out SchemaType? child))
        {
            return child;
        }

        child = RecordRules.Find(_model, name.Whole, _placement) switch
        {
            { MayBeSkipped: false, Types: [] } => OfDocument(_model),
            { MayBeSkipped: false, Types: [var type] } => For(type),
            _ => Skipped,
        };
        if (_kept < MostKept && _children.TryAdd((name.Namespace, name.Local), child))
        {
            Interlocked.Increment(ref _kept);
        }

        return child;
    }

    protected override DeclaredType Named(string written, ElementNode element) =>
        !_placement.MayBeSkipped && _model.TypeNamed(written, element.CreateNavigator()) is { } type ? For(type) : this;

    private static DeclaredValue ValueOf(SimpleType? type) =>
        (type as AtomicType)?.Syntax.Name switch
        {
            "boolean" => new(ValueKind.Boolean),
            "int" or "short" or "byte" or "unsignedShort" or "unsignedByte" => new(ValueKind.Int),
            "decimal" => new(ValueKind.Decimal, ScaleOf(type!)),
            "float" => new(ValueKind.Float),
            "double" => new(ValueKind.Double),
            "date" => new(ValueKind.Date),
            "time" => new(ValueKind.Time),
            "dateTime" => new(ValueKind.DateTime),
            "hexBinary" => new(ValueKind.Hex),
            "base64Binary" => new(ValueKind.Base64),
            not null when ((AtomicType)type!).Syntax.Primitive == Primitive.Decimal => new(ValueKind.Integer),
            _ => default,
        };

    private static int ScaleOf(SimpleType type) =>
        int.TryParse(type.Facets.Find(FacetKinds.FractionDigits)?.Text, CultureInfo.InvariantCulture, out int scale)
            ? scale
            : 0;

    private SchemaType For(ElementType type) => Known.GetValue(type, _ => new(_model, [type], isSkipped: false));
}
