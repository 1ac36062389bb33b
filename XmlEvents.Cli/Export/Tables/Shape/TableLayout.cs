namespace XmlEvents.Cli;

/// <summary>A path of a finished table.</summary>
internal sealed class TableNode
{
    public const int NoColumn = -1;

    /// <summary>Its key in JSON.</summary>
    public required string Step { get; init; }

    /// <summary>The name of its column.</summary>
    public required string Name { get; init; }

    public required PathFacts Facts { get; init; }

    /// <summary>Whether its name was found in the records, and not given by the user.</summary>
    public required bool IsFound { get; init; }

    /// <summary>Its index among all the nodes.</summary>
    public required int Number { get; init; }

    public required TableNode? Parent { get; init; }

    public required bool Repeats { get; init; }

    /// <summary>How many of it and its ancestors repeat: each puts its column's values into one more list.</summary>
    public required int ListDepth { get; init; }

    public TableNode[] Children { get; set; } = [];

    /// <summary>The index of the column of its own text, if it has one.</summary>
    public int Column { get; set; } = NoColumn;
}

/// <summary>The nodes and the columns of a table, once every record has been seen. Nothing changes it.</summary>
internal sealed class TableLayout
{
    private readonly TableNode[] _byId;
    private readonly List<TableNode> _nodes = [];

    public TableLayout(TableShape shape)
    {
        _byId = new TableNode[shape.IdCount];
        Record = Add(shape.Record, TableShape.TextName, null);

        // The record's own text follows its children, and only the source comes later.
        TableNode? source = shape.Source is null ? null : _byId[shape.Source.Id];
        Columns =
        [
            .. _nodes
                .Where(node => node.Children.All(child => child == source) || node.Facts.Has(Traits.HasText))
                .OrderBy(node => (node == source, node == Record)),
        ];
        foreach ((int index, TableNode node) in Columns.Index())
        {
            node.Column = index;
        }
    }

    public TableNode Record { get; }

    public IReadOnlyList<TableNode> Nodes => _nodes;

    /// <summary>There is always one.</summary>
    public TableNode[] Columns { get; }

    /// <summary>The node for an id in the spool.</summary>
    public TableNode NodeOf(int id) => _byId[id];

    /// <summary>The form of a path's step that no name of another namespace has.</summary>
    private static string Expanded(TablePath path) =>
        $"{(path.Role == PathRole.Attribute ? "@" : "")}{{{path.Namespace}}}{path.Local}";

    private TableNode Add(TablePath path, string step, TableNode? parent)
    {
        bool repeats = path.Facts.Has(Traits.Repeats);
        var node = new TableNode
        {
            Step = step,
            Name = parent?.Parent is null ? step : $"{parent.Name}/{step}",
            Facts = path.Facts,
            IsFound = path.Role is not (PathRole.Field or PathRole.Source),
            Number = _nodes.Count,
            Parent = parent,
            Repeats = repeats,
            ListDepth = (parent?.ListDepth ?? 0) + (repeats ? 1 : 0),
        };
        _nodes.Add(node);
        _byId[path.Id] = node;

        ILookup<string, TablePath> alike = path.Admitted.ToLookup(child => child.Step);
        node.Children =
        [
            .. path
                .Admitted.OrderBy(child => child.Role)
                .Select(child => Add(child, alike[child.Step].Count() > 1 ? Expanded(child) : child.Step, node)),
        ];
        return node;
    }
}
