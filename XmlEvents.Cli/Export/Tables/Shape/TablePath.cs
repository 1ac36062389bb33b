using System.Collections.Concurrent;
using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>What a path ends in. The children of a path stand in this order in every output.</summary>
internal enum PathRole
{
    Attribute,
    Element,
    Field,
    Source,
}

/// <summary>
/// A path from the record. Workers make paths in any order, also for records that are never written. A path counts only
/// once <see cref="TableShape"/> has admitted it, which it does in the order of the records.
/// </summary>
internal sealed class TablePath
{
    private const int MostToSearch = 24;

    private readonly TableShape _shape;
    private readonly Lock _adding = new();
    private volatile TablePath[] _few = [];
    private volatile ConcurrentDictionary<(PathRole, string, string), TablePath>? _others;

    public TablePath(TableShape shape, TablePath? parent, PathRole role, string local, string namespaceUri = "")
    {
        _shape = shape;
        Id = shape.NewId();
        Parent = parent;
        Depth = parent?.Depth + 1 ?? 0;
        Role = role;
        Local = local;
        Namespace = namespaceUri;
    }

    /// <summary>What stands for it in the spool. It may differ from run to run.</summary>
    public int Id { get; }

    /// <summary>Null for the record.</summary>
    public TablePath? Parent { get; }

    public int Depth { get; }

    public PathRole Role { get; }

    public string Local { get; }

    public string Namespace { get; }

    /// <summary>What the admitted records have shown of it.</summary>
    public PathFacts Facts { get; set; }

    /// <summary>Its last step, as the first record with it wrote that.</summary>
    public string Step { get; set; } = "";

    /// <summary>The admitted children, in the order in which they first showed.</summary>
    public List<TablePath> Admitted { get; } = [];

    /// <summary>All its steps.</summary>
    public string Name => Parent?.Parent is null ? Step : $"{Parent.Name}/{Step}";

    /// <summary>The path one step further, which is made if need be. Any thread may ask.</summary>
    public TablePath Child(PathRole role, NameView name)
    {
        string local = name.Local;
        string namespaceUri = name.Namespace;
        return Find(role, local, namespaceUri) ?? Add(role, local, namespaceUri);
    }

    private TablePath? Find(PathRole role, string local, string namespaceUri)
    {
        foreach (TablePath child in _few)
        {
            if (child.Local == local && child.Role == role && child.Namespace == namespaceUri)
            {
                return child;
            }
        }

        return _others?.GetValueOrDefault((role, local, namespaceUri));
    }

    private TablePath Add(PathRole role, string local, string namespaceUri)
    {
        lock (_adding)
        {
            if (Find(role, local, namespaceUri) is { } known)
            {
                return known;
            }

            var child = new TablePath(_shape, this, role, local, namespaceUri);
            if (_few.Length < MostToSearch)
            {
                _few = [.. _few, child];
            }
            else
            {
                (_others ??= new())[(role, local, namespaceUri)] = child;
            }

            return child;
        }
    }
}
