using XmlEvents.Markup;
using XmlEvents.Parsing;

namespace XmlEvents.Records.Resuming;

/// <summary>The part of a prolog that changes how the rest is read. Either array may be empty.</summary>
internal sealed record Prolog(byte[] Declaration, byte[] Doctype, Place DoctypePlace)
{
    public static Prolog None { get; } = new([], [], Place.First);
}

/// <summary>A point outside every record, with all that a new parser needs to go on from there.</summary>
/// <param name="Offset">How many clean bytes come before it.</param>
/// <param name="Place">Its line and column.</param>
/// <param name="Prolog">The prolog of the document that it is in.</param>
/// <param name="IsInProlog">Whether that document's root is still to come.</param>
/// <param name="Innermost">The innermost of the elements that are open, if any is.</param>
/// <param name="ElementsBefore">How many child elements that has had.</param>
internal sealed record DocumentPoint(
    long Offset,
    Place Place,
    Prolog Prolog,
    bool IsInProlog,
    OpenTag? Innermost,
    long ElementsBefore
)
{
    /// <summary>The earlier children that the open elements keep.</summary>
    public KeptList? Kept { get; init; }

    public string Path => OpenTag.PathOf(Innermost);

    /// <summary>Moves a parser here. It must be new, or have read the same prolog and be past it.</summary>
    public void Enter(BatchParser parser)
    {
        if (Offset > 0 && !parser.IsPastProlog)
        {
            // Something must come first, or a misplaced declaration would pass for the document's own.
            parser.Enter(Prolog.Declaration is [] ? " "u8.ToArray() : Prolog.Declaration, null, 0, Prolog.DoctypePlace);
        }

        if (Offset > 0)
        {
            parser.Enter(Prolog.Doctype, Innermost, IsInProlog ? 0 : ElementsBefore, Place);
        }

        parser.MoveTo(Place, ElementsBefore);
    }
}
