using System.Buffers;
using System.Xml;
using System.Xml.Schema;

namespace XmlEvents;

/// <summary>The name of an element or an attribute of an <see cref="ElementView"/>.</summary>
internal readonly struct NameView(NodeName name)
{
    public NodeName Whole => name;

    /// <summary>With its prefix.</summary>
    public string Written => name.Name;

    /// <summary>Empty for none, and for a prefix that is not declared.</summary>
    public string Namespace => name.NamespaceUri ?? "";

    /// <summary>What tells it from the other names of its namespace. An undeclared prefix is part of that.</summary>
    public string Local => Namespace.Length == 0 ? name.Name : name.LocalName;

    public bool DeclaresNamespace => name.DeclaredPrefix is not null;

    /// <summary>Whether it is an attribute such as xsi:nil.</summary>
    public bool IsInstance(string local) => name.LocalName == local && name.NamespaceUri == XmlSchema.InstanceNamespace;
}

/// <summary>What an element holds besides text.</summary>
[Flags]
internal enum ChildKinds
{
    None = 0,
    Element = 1 << 0,
    Comment = 1 << 1,
    Instruction = 1 << 2,
}

/// <summary>An element for a walk that reads every value once, and so makes neither nodes nor strings.</summary>
internal readonly struct ElementView(FlatElement element)
{
    public NameView Name => new(element.Name);

    /// <summary>Its node, which is made if need be.</summary>
    public ElementNode Node => element.Node;

    public AttributeViews Attributes => new(element);

    public ChildViews Children => new(element);

    public static ElementView Of(ElementNode element) => new(element.OwnFlat ?? TreeJoiner.Flatten(element));

    /// <summary>Whether an ancestor's <c>xml:space="preserve"</c> holds where an element stands.</summary>
    public static bool StandsInPreservedSpace(ElementNode element) => element.Parent?.Scope.Space == XmlSpace.Preserve;

    /// <summary>The text that stands directly in it.</summary>
    /// <param name="buffer">Holds the text if that has several pieces, until it is used again.</param>
    /// <param name="kinds">What else stands there.</param>
    public ReadOnlySpan<char> OwnText(ArrayBufferWriter<char> buffer, out ChildKinds kinds)
    {
        kinds = ChildKinds.None;
        if (element.TryGetLoneText(out ReadOnlySpan<char> lone))
        {
            return lone;
        }

        buffer.ResetWrittenCount();
        ChildRows rows = element.Children;
        while (rows.MoveNext())
        {
            RowKind kind = rows.Kind;
            kinds |= kind switch
            {
                RowKind.Element => ChildKinds.Element,
                RowKind.Comment => ChildKinds.Comment,
                RowKind.Instruction => ChildKinds.Instruction,
                _ => ChildKinds.None,
            };
            if (kind is RowKind.Text or RowKind.CData)
            {
                ReadOnlySpan<char> piece = rows.Value;
                piece.CopyTo(buffer.GetSpan(piece.Length));
                buffer.Advance(piece.Length);
            }
        }

        return buffer.WrittenSpan;
    }
}

/// <summary>Steps through an element's attributes.</summary>
internal struct AttributeViews(FlatElement element)
{
    private readonly TreePart _part = element.Part;
    private int _row = element.Row;

    public readonly NameView Name => new(_part.Block.AttributeNameAt(_row));

    public readonly ReadOnlySpan<char> Value => _part.Block.ValueAt(_row);

    public bool MoveNext() => _part.Block[++_row].Kind == RowKind.Attribute;
}

/// <summary>Steps through an element's child elements.</summary>
internal struct ChildViews(FlatElement parent)
{
    private ChildRows _rows = parent.Children;

    public readonly ElementView Current => new(_rows.Element);

    public bool MoveNext()
    {
        while (_rows.MoveNext())
        {
            if (_rows.Kind == RowKind.Element)
            {
                return true;
            }
        }

        return false;
    }
}
