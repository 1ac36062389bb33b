using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>Writes an element as JSON, by the convention that xmltodict made common, without recursion.</summary>
internal sealed class JsonConvention
{
    private const int MostChildrenToSearch = 32;

    private static readonly JsonEncodedText TextKey = JsonEncodedText.Encode("#text");

    [ThreadStatic]
    private static JsonConvention? t_idle;

    // The children of every open element, grouped by name; an element's lie above its parent's.
    private readonly List<Member> _members = [];
    private readonly Stack<Level> _open = [];

    private Choices _choices;

    // A bit for each kind of loss that has been told.
    private int _told;

    public static void Write(ElementNode element, IJsonOutput output, Choices choices)
    {
        JsonConvention convention = t_idle ?? new();
        t_idle = null;
        convention._choices = choices;
        convention._told = 0;
        convention.WriteTree(element.Rows, output, element.StandsInPreservedSpace);
        convention._choices = default;
        t_idle = convention;
    }

    private static void Close(ReadOnlySpan<byte> text, IJsonOutput output)
    {
        if (!text.IsEmpty)
        {
            output.Key(TextKey);
            output.Text(text);
        }

        output.EndObject();
    }

    /// <summary>Writes the start of an element's object, unless it needs none.</summary>
    private static bool TryStartObject(NodeRef element, bool hasMembers, IJsonOutput output)
    {
        TreePage page = element.Page;
        int row = element.Row + 1;
        if (!hasMembers && page.KindAt(row) != RowKind.Attribute)
        {
            return false;
        }

        output.StartObject();
        for (; page.KindAt(row) == RowKind.Attribute; row++)
        {
            output.Key(page.NameAt(row).JsonAttributeKey);
            output.Text(page.ValueAt(row));
        }

        return true;
    }

    private static void WriteChildless(NodeRef element, ReadOnlySpan<byte> text, IJsonOutput output)
    {
        if (TryStartObject(element, hasMembers: false, output))
        {
            Close(text, output);
        }
        else if (!text.IsEmpty)
        {
            output.Text(text);
        }
        else
        {
            output.Null();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Preserves(NodeRef element, bool inherited) =>
        element.Attribute("xml:space") is { } own ? own.AsSpan().Trim() is "preserve" : inherited;

    private void WriteTree(NodeRef top, IJsonOutput output, bool inheritsPreserve)
    {
        IReadOnlySet<string>? arrays = _choices.Arrays;
        if (Open(top, output, inheritsPreserve) is not { } level)
        {
            return;
        }

        while (true)
        {
            Span<Member> members = CollectionsMarshal.AsSpan(_members);
            bool continues =
                level.InArray
                && level.Next < members.Length
                && members[level.Next].Group == members[level.Next - 1].Group;
            if (level.InArray && !continues)
            {
                output.EndArray();
            }

            if (level.Next == members.Length)
            {
                _members.RemoveRange(level.First, members.Length - level.First);
                Close(level.Text.Span, output);
                if (!_open.TryPop(out level))
                {
                    return;
                }

                continue;
            }

            Member member = members[level.Next++];
            if (!continues)
            {
                NodeName name = member.Element.Name;
                output.Key(name.JsonElementKey);
                level.InArray =
                    (level.Next < members.Length && members[level.Next].Group == member.Group)
                    || arrays?.Contains(name.Name) == true;
                if (level.InArray)
                {
                    output.StartArray();
                }
            }

            if (Open(member.Element, output, level.Preserves) is { } inner)
            {
                _open.Push(level);
                level = inner;
            }
        }
    }

    /// <summary>
    /// Writes an element without child elements whole. Of any other it writes the start, and lists the children.
    /// </summary>
    private Level? Open(NodeRef element, IJsonOutput output, bool inheritsPreserve)
    {
        if (element.TryGetLoneText(out ReadOnlySpan<byte> lone))
        {
            WriteChildless(element, Kept(element, lone, inheritsPreserve), output);
            return null;
        }

        int first = _members.Count;
        bool preserves = Preserves(element, inheritsPreserve);
        ReadOnlyMemory<byte> text = Collect(element, preserves) ? element.OwnText() : default;
        if (_members.Count == first)
        {
            WriteChildless(element, Kept(element, text.Span, inheritsPreserve), output);
            return null;
        }

        if (text.Length > 0)
        {
            Tell(JsonLoss.MixedContent, element);
            text = _choices.Trims && !preserves ? text.Trim(XmlBytes.Whitespace) : text;
        }

        TryStartObject(element, hasMembers: true, output);
        return new(first, first, text, preserves, InArray: false);
    }

    /// <summary>What is written of the text of an element without child elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Kept(NodeRef element, ReadOnlySpan<byte> text, bool inheritsPreserve)
    {
        ReadOnlySpan<byte> trimmed = XmlText.Trim(text);
        if (trimmed.Length == text.Length || !_choices.Trims || Preserves(element, inheritsPreserve))
        {
            return text;
        }

        // An empty element whose end tag is on a line of its own has lost nothing.
        if (!trimmed.IsEmpty || !text.Contains((byte)'\n'))
        {
            Tell(JsonLoss.Whitespace, element);
        }

        return trimmed;
    }

    private void Tell(JsonLoss loss, NodeRef element)
    {
        if (_choices.OnLoss is { } listener && (_told & (1 << (int)loss)) == 0)
        {
            _told |= 1 << (int)loss;
            listener(loss, element.Node);
        }
    }

    /// <summary>
    /// Lists the child elements, those of one name together where the first of them stands, and says whether the text
    /// between them is more than indentation.
    /// </summary>
    private bool Collect(NodeRef element, bool preserves)
    {
        int first = _members.Count;
        Dictionary<string, int>? groups = null;
        bool isGrouped = true;
        bool hasText = false;
        foreach (NodeRef child in element.Children)
        {
            RowKind kind = child.Kind;
            if (kind == RowKind.Element)
            {
                int group = GroupOf(child.Name.Name, first, ref groups);
                isGrouped &= _members.Count == first || group >= _members[^1].Group;
                _members.Add(new(child, group, _members.Count));
            }
            else if (kind is RowKind.Text or RowKind.CData)
            {
                hasText = hasText || !XmlText.Trim(child.Value).IsEmpty;
            }
            else
            {
                Tell(kind == RowKind.Comment ? JsonLoss.Comment : JsonLoss.Instruction, element);
            }
        }

        if (!isGrouped)
        {
            Tell(JsonLoss.Order, element);
            CollectionsMarshal
                .AsSpan(_members)[first..]
                .Sort((left, right) => (left.Group, left.Order).CompareTo((right.Group, right.Order)));
        }

        return hasText || preserves || _members.Count == first;
    }

    /// <summary>The index of the first sibling of a name, which is the next index if there is none.</summary>
    private int GroupOf(string name, int first, ref Dictionary<string, int>? groups)
    {
        ReadOnlySpan<Member> members = CollectionsMarshal.AsSpan(_members);
        if (members.Length > first && members[^1].Element.Name.Name == name)
        {
            return members[^1].Group;
        }

        if (members.Length - first <= MostChildrenToSearch)
        {
            int index = first;
            while (index < members.Length && members[index].Element.Name.Name != name)
            {
                index++;
            }

            return index;
        }

        if (groups is null)
        {
            groups = [];
            foreach (Member member in members[first..])
            {
                groups.TryAdd(member.Element.Name.Name, member.Group);
            }
        }

        return groups.TryAdd(name, members.Length) ? members.Length : groups[name];
    }

    /// <summary>Those of a <see cref="JsonMapping"/>, and who is told of losses.</summary>
    public readonly record struct Choices(
        IReadOnlySet<string>? Arrays,
        bool Trims,
        Action<JsonLoss, ElementNode>? OnLoss
    );

    private readonly record struct Member(NodeRef Element, int Group, int Order);

    /// <summary>
    /// An object that is open: its members, the next of them, its text, whether whitespace is preserved in it, and
    /// whether an array is open in it.
    /// </summary>
    private record struct Level(int First, int Next, ReadOnlyMemory<byte> Text, bool Preserves, bool InArray);
}
