using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace XmlEvents.Parsing.Rows;

/// <summary>
/// Where a reading of rows is: the current row, and the elements that are open around it. An open element is only the
/// number of its row, until its block ends and it is saved. Depth 0 is the document.
/// </summary>
internal sealed class RowCursor
{
    private const int MostNamesCleared = 64;

    // The outermost open elements, whose blocks may be gone.
    private readonly List<SavedTag> _saved = [];

    // By depth, how many children of each name an element has had. Null unless paths number siblings.
    private readonly List<Dictionary<string, long>>? _childrenByName;
    private Level[] _levels = new Level[8];
    private char[] _characters = [];

    // How many bytes the earlier blocks covered.
    private long _passed;

    /// <param name="context">The scan.</param>
    /// <param name="numbersSiblings">Whether paths say which of its name an element is, as in <c>/r/i[2]</c>.</param>
    public RowCursor(ScanContext context, bool numbersSiblings)
    {
        Context = context;
        Attributes = new(this, context.Options.DefaultAttributes);
        _childrenByName = numbersSiblings
            ?
            [
                [],
            ]
            : null;
        _levels[0].NormalizesSpace = context.Options.Space == Space.Normalize;
    }

    public ScanContext Context { get; }

    public RowWriter Block { get; private set; } = null!;

    public int Row { get; set; }

    /// <summary>The attributes of the element that has just started.</summary>
    public TagAttributes Attributes { get; }

    public int Depth { get; private set; }

    /// <summary>The name of the innermost element.</summary>
    public NodeName Name
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => NameAt(Depth);
    }

    /// <summary>The place of the innermost element's start tag.</summary>
    public Place Place => PlaceAt(Depth);

    /// <summary>How many child elements the innermost element has had.</summary>
    public ref long Elements => ref _levels[Depth].Elements;

    public ref bool NormalizesSpace => ref _levels[Depth].NormalizesSpace;

    /// <summary>The path of the innermost element, or empty outside the root.</summary>
    public string Path => PathTo(_childrenByName is not null);

    /// <summary>Starts on the next block.</summary>
    public void Enter(RowWriter block) => Block = block;

    /// <summary>Ends the block, and keeps what is still needed of it.</summary>
    public void Leave()
    {
        SaveUpTo(Depth);
        _passed += Block.End - Block.First;
    }

    /// <summary>How many bytes came before an offset of the block.</summary>
    public long Distance(int offset) => _passed + offset - Block.First;

    /// <summary>Opens the element at the current row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push()
    {
        if (Depth + 1 == _levels.Length)
        {
            Array.Resize(ref _levels, 2 * _levels.Length);
        }

        if (_childrenByName is not null)
        {
            Number(_childrenByName, Block.NameAt(Row));
        }

        ref Level parent = ref _levels[Depth];
        parent.Elements++;
        _levels[++Depth] = new() { Row = Row, NormalizesSpace = parent.NormalizesSpace };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pop()
    {
        if (Depth-- == _saved.Count)
        {
            _saved.RemoveAt(Depth);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NodeName NameAt(int depth) =>
        depth > _saved.Count ? Block.NameAt(_levels[depth].Row) : _saved[depth - 1].Name;

    public Place PlaceAt(int depth) =>
        depth > _saved.Count ? Block.PlaceAt(_levels[depth].Row)
        : depth > 0 ? _saved[depth - 1].Place
        : default;

    /// <summary>The number of the element at a depth among its sibling elements.</summary>
    public long PositionAt(int depth) => _levels[depth - 1].Elements;

    /// <summary>The attributes of an open element that the options show.</summary>
    public AttributeData[] AttributesAt(int depth)
    {
        SaveUpTo(depth);
        return Attributes.Shown(_saved[depth - 1].Attributes);
    }

    /// <summary>The same, with the namespaces that the DTD declares on it.</summary>
    public AttributeData[] ScopeAt(int depth)
    {
        SaveUpTo(depth);
        return Array.FindAll(_saved[depth - 1].Attributes, attribute =>
            attribute.Name.DeclaredPrefix is not null || Attributes.Shows(attribute.Name)
        );
    }

    /// <summary>The value of the innermost element's attribute with a written or an expanded name, or null.</summary>
    public string? FindAttribute(string name)
    {
        if (Depth <= _saved.Count)
        {
            return Array.Find(AttributesAt(Depth), attribute => attribute.Name.IsAttributeNamed(name)).Value;
        }

        int row = Block.FindAttribute(_levels[Depth].Row, name);
        return row >= 0 && Attributes.Shows(Block.NameAt(row)) ? Block.StringAt(row) : null;
    }

    /// <summary>Gives the element that has just started an attribute that a schema supplies.</summary>
    public void AddDefault(AttributeData attribute)
    {
        SaveUpTo(Depth);
        _saved[^1] = _saved[^1] with { Attributes = [.. _saved[^1].Attributes, attribute] };
        Attributes.Add(attribute);
    }

    /// <summary>Some UTF-8 as characters, which are good until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Decode(ReadOnlySpan<byte> text)
    {
        if (_characters.Length < text.Length + RowBlock.LongestShort)
        {
            _characters = new char[
                Math.Max(text.Length + RowBlock.LongestShort, Math.Min(2 * _characters.Length, 1 << 16))
            ];
        }

        return _characters.AsSpan(0, Block.Decode(text, _characters));
    }

    /// <summary>A problem at a place in the innermost element.</summary>
    public XmlProblem ProblemAt(XmlErrorCode code, string message, Place place) =>
        new(code, message, Context.SourceName, place.Line, place.Column, Path);

    /// <summary>A fault as an error at a place in the innermost element.</summary>
    public XmlScanException ErrorAt(Fault fault, Place place) => fault.At(Context.SourceName, place, Path);

    /// <summary>A parser's path to the innermost element or to its next child, as <see cref="Path"/> would give it.</summary>
    public string Renumber(string path)
    {
        string own = PathTo(isNumbered: false);
        if (_childrenByName is null || Depth == 0 || !$"{path}/".StartsWith($"{own}/", StringComparison.Ordinal))
        {
            return path;
        }

        string child = path[own.Length..].TrimStart('/');
        return child.Length == 0
            ? Path
            : string.Create(
                CultureInfo.InvariantCulture,
                $"{Path}/{child}[{_childrenByName[Depth].GetValueOrDefault(child) + 1}]"
            );
    }

    private void SaveUpTo(int depth)
    {
        while (_saved.Count < depth)
        {
            int row = _levels[_saved.Count + 1].Row;
            _saved.Add(new(Block.NameAt(row), Block.PlaceAt(row), Block.AttributesAt(row)));
        }
    }

    private string PathTo(bool isNumbered)
    {
        var path = new StringBuilder();
        for (int depth = 1; depth <= Depth; depth++)
        {
            string name = NameAt(depth).Name;
            path.Append('/').Append(name);
            if (isNumbered && depth > 1)
            {
                path.Append(CultureInfo.InvariantCulture, $"[{_childrenByName![depth - 1][name]}]");
            }
        }

        return path.ToString();
    }

    private void Number(List<Dictionary<string, long>> childrenByName, NodeName name)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(childrenByName[Depth], name.Name, out _)++;
        if (childrenByName.Count == Depth + 1)
        {
            childrenByName.Add([]);
        }

        // Clearing costs a table's capacity, which one wide element must not leave to all later ones.
        if (childrenByName[Depth + 1].Count > MostNamesCleared)
        {
            childrenByName[Depth + 1] = [];
        }
        else
        {
            childrenByName[Depth + 1].Clear();
        }
    }

    private struct Level
    {
        public long Elements;
        public int Row;
        public bool NormalizesSpace;
    }

    private sealed record SavedTag(NodeName Name, Place Place, AttributeData[] Attributes);
}
