namespace XmlEvents.Parsing.Dtds.Model;

internal enum ContentKind
{
    Empty,
    Any,

    /// <summary>Text, and some elements in any order.</summary>
    Mixed,

    /// <summary>Elements in an order, and whitespace.</summary>
    Children,
}

/// <summary>What an element may hold.</summary>
/// <param name="kind">The kind of content.</param>
/// <param name="model">For children, their model; for mixed content, a choice of the names.</param>
/// <param name="origin">Where it is declared.</param>
internal sealed class ElementDeclaration(ContentKind kind, Particle? model, Origin origin)
{
    public ContentKind Kind => kind;

    public Origin Origin => origin;

    /// <summary>Made when first needed, since a document uses few of a large DTD's elements.</summary>
    public ChildrenModel Model => field ??= new(model!);

    /// <summary>The content as a DTD writes it.</summary>
    public override string ToString() =>
        kind switch
        {
            ContentKind.Empty => "EMPTY",
            ContentKind.Any => "ANY",
            ContentKind.Mixed when model!.Items is [] => "(#PCDATA)",
            ContentKind.Mixed => $"(#PCDATA|{model!.ToString()[1..]}",
            _ => $"{model}",
        };
}
