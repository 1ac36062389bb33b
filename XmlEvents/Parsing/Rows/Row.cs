namespace XmlEvents.Parsing.Rows;

/// <summary>What a <see cref="Row"/> stands for.</summary>
internal enum RowKind
{
    /// <summary>An end tag. The end of an empty tag has a row too, of no bytes.</summary>
    End,

    /// <summary>A start tag. Its attributes are the next rows, with the written ones first.</summary>
    Element,

    Attribute,

    /// <summary>Text, or a piece of it. Pieces that follow each other are one text, also from block to block.</summary>
    Text,

    CData,
    Comment,
    Instruction,

    /// <summary>The XML declaration.</summary>
    Declaration,

    /// <summary>For DTD validation: a reference to an entity that is empty, or more than characters.</summary>
    Reference,

    /// <summary>For DTD validation: the next text starts with whitespace that is written as a reference.</summary>
    SpaceReference,

    /// <summary>For DTD validation: a reference to an entity that is not declared. The value is its name.</summary>
    Undeclared,

    /// <summary>A fault follows, and the text before it is complete.</summary>
    TextEnd,
}

/// <summary>
/// One node or attribute in eight bytes: its kind, the number of its name, and where its bytes lie. Its value and its
/// place follow from those bytes. A node that needs more than that has a <see cref="RowExtra"/>.
/// </summary>
internal readonly struct Row
{
    /// <summary>How many names a row can tell apart.</summary>
    public const int MostNames = 1 << 11;

    /// <summary>The most bytes that a row can cover.</summary>
    public const int MostLength = ushort.MaxValue;

    /// <summary>In place of a name, marks the <see cref="RowKind.End"/> of an empty tag.</summary>
    public const int OfEmptyTag = 1;

    private const int KindMask = 0xF;
    private const int ExtraBit = 0x10;
    private const int NameShift = 5;
    private const int LengthShift = 16;
    private const int StartShift = 32;

    private readonly ulong _bits;

    public Row(RowKind kind, int name, int start, int length) =>
        _bits = (uint)((int)kind | (name << NameShift) | (length << LengthShift)) | ((ulong)(uint)start << StartShift);

    private Row(ulong bits) => _bits = bits;

    public RowKind Kind => (RowKind)((int)_bits & KindMask);

    public bool HasExtra => (_bits & ExtraBit) != 0;

    /// <summary>The name's number in the block's <see cref="NameList"/>.</summary>
    public int Name => (ushort)_bits >> NameShift;

    /// <summary>The offset of its first byte or, if it has an extra, the index of that.</summary>
    public int Start => (int)(_bits >> StartShift);

    /// <summary>How many bytes it covers. In a tree, an element has the index of its links here.</summary>
    public int Length => (int)((uint)_bits >> LengthShift);

    public bool EndsEmptyTag => Kind == RowKind.End && Name == OfEmptyTag;

    public bool IsText => Kind is RowKind.Text or RowKind.CData;

    public static Row WithExtra(RowKind kind, int index) => new(new Row(kind, 0, index, 0)._bits | ExtraBit);

    /// <summary>The same row, for bytes that lie so much further on.</summary>
    public Row Moved(int distance) => new(_bits + ((ulong)(long)distance << StartShift));

    public Row WithLength(int length) =>
        new((_bits & ~((ulong)MostLength << LengthShift)) | ((ulong)length << LengthShift));
}

/// <summary>What does not fit a <see cref="Row"/>.</summary>
/// <param name="Name">Its name, if it has one.</param>
/// <param name="Start">The offset of its first byte.</param>
/// <param name="Length">How many bytes it covers.</param>
/// <param name="ValueStart">Where its value lies among the block's values, or -1 if its bytes hold that as it is.</param>
/// <param name="ValueLength">The length of such a value.</param>
/// <param name="Origin">Where it comes from, if its bytes do not tell.</param>
internal readonly record struct RowExtra(
    NodeName? Name,
    int Start,
    int Length,
    int ValueStart,
    int ValueLength,
    RowOrigin? Origin
);

/// <summary>Where a node comes from, if that cannot be counted in its block's bytes.</summary>
/// <param name="Place">Its place. A node that an entity supplies has that of its parent.</param>
/// <param name="Entity">The entity that supplies it, if one does. It then has no bytes.</param>
internal sealed record RowOrigin(Place Place, EnteredEntity? Entity = null)
{
    /// <summary>For an attribute: whether its type in the DTD took spaces out of its value.</summary>
    public bool LostSpaces { get; init; }
}

/// <summary>An entity whose text is being read.</summary>
/// <param name="Name">Its name.</param>
/// <param name="FileName">Its file, if it is external.</param>
/// <param name="Site">The innermost reference that stands in a file, which is null for the document.</param>
internal sealed record EnteredEntity(string Name, string? FileName, (string? FileName, Place Place) Site)
{
    /// <summary>Moves a problem in its text to its file. An internal entity has none, so that goes to the reference.</summary>
    public Fault Locate(Fault fault, Site site) =>
        FileName is not null
            ? fault.In(site with { SourceName = FileName })
            : fault
                .With($" That is in the entity &{Name};.")
                .In(new(Site.FileName ?? site.SourceName, Site.Place, site.Path));
}
