using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>A --field: the text of every element, or the value of every attribute, that a path leads to.</summary>
internal sealed class PathField : Field
{
    private const string XPathAdvice = "It is XPath, which --xpath takes in place of --field.";

    private readonly string _text;
    private readonly NodeValues _values;

    private PathField(string name, string path, FieldLosses losses)
        : base(name)
    {
        _text = path;
        _values = new(name, losses);
        Path = ParsePath(name, path);
    }

    public NodePath Path { get; }

    public override string? Sought => $"The path {SafeText.Quote(_text, 200)} of --field {Name}";

    public override string? Hint =>
        Path.Visits.Any(visit => visit.Height > 0)
            ? "Of an ancestor's children, only those that come before the record can be reached."
            : null;

    /// <param name="text">NAME=PATH.</param>
    /// <param name="losses">Those that it shares with the other fields of a run.</param>
    public static PathField Parse(string text, FieldLosses? losses = null)
    {
        (string name, string path) = Split(text, "--field takes NAME=PATH");
        return new(name, path, losses ?? new());
    }

    public override List<ReadOnlyMemory<byte>?> ValuesIn(RecordNode record, RecordNotes notes)
    {
        List<PathMatch> found = Find(record);
        List<ReadOnlyMemory<byte>?> values = new(found.Count);
        foreach (PathMatch match in found)
        {
            values.Add(_values.ValueOf(match, notes));
            if (Path.TakesByBareName(match))
            {
                _values.WatchNamespace(match, notes, static (uri, name) => $"{{{uri}}}{name}");
            }
        }

        return values;
    }

    public override List<ElementNode> ElementsIn(RecordNode record) => Find(record).ConvertAll(match => match.Element);

    public override bool MayShareElementsWith(Field other) => other is not PathField path || Path.MayMeet(path.Path);

    private static NodePath ParsePath(string name, string path)
    {
        try
        {
            return PathParser.ParseNodePath(path);
        }
        catch (Fault fault)
        {
            int index = (int)fault.Site!.Place.Column - 1;
            string where = index < path.Length ? $"from '{path[index..]}' on" : "at its end";
            string advice = XPathQuery.Accepts(path)
                ? XPathAdvice
                : "A path is like: title, @id, ., ../@id, a/b[@k='v']/@c, //name, a|b. --xpath takes XPath.";
            throw new UsageException(
                $"The path of --field {name} cannot be understood {where}: expected {fault.Message}. {advice}"
            );
        }
    }

    private List<PathMatch> Find(RecordNode record)
    {
        List<PathMatch> found = [];
        Path.Find(record, found);
        return found;
    }
}
