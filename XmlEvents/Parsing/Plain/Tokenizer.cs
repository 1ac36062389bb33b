using System.Runtime.CompilerServices;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Plain;

/// <summary>An element that has started in the bytes that the lane is reading.</summary>
/// <param name="Row">Its row.</param>
/// <param name="NameStart">Where its name starts.</param>
/// <param name="NameLength">How long that is.</param>
internal readonly record struct StartedElement(int Row, int NameStart, int NameLength);

/// <summary>
/// The plain lane's inner loop. It writes the rows of the usual texts and tags, and stops before anything else. It takes
/// every byte up to the space for whitespace, since <see cref="PlainCharacters"/> checks them all afterwards.
/// </summary>
/// <remarks>
/// Searches read past the end of the input, so its array must have <see cref="Slack"/> more bytes. What they hold does
/// not matter: nothing counts that ends past the input. Every access is checked against the array's bounds.
/// </remarks>
internal sealed class Tokenizer(RowWriter output, PlainNames names, ScanLimits limits)
{
    public const int Slack = ByteWindow.Slack;

    private const int MostAttributes = 32;

    private StartedElement[] _open = new StartedElement[16];

    /// <summary>How many elements are open.</summary>
    public int Depth { get; set; }

    /// <summary>By depth, for the elements that started in these bytes.</summary>
    public StartedElement this[int depth] => _open[depth];

    public void Open(StartedElement element)
    {
        MakeRoom();
        _open[++Depth] = element;
    }

    /// <summary>Writes rows from an offset on, inside an element, and returns the offset at which it stopped.</summary>
    /// <param name="at">The offset.</param>
    /// <param name="end">Where the input ends.</param>
    /// <param name="floor">The depth of the innermost element whose end tag it must leave alone.</param>
    public int Run(int at, int end, int floor)
    {
        MakeRoom();
        byte[] bytes = output.Bytes;
        Span<Row> rows = output.RoomForRows(MostAttributes + 4);
        StartedElement[] open = _open;
        int ceiling = Math.Min(open.Length - 1, limits.MaxDepth);
        int depth = Depth;
        int count = 0;
        while (at < end && count <= rows.Length - (MostAttributes + 4))
        {
            if (bytes[at] != '<')
            {
                int stop = EndOfText(bytes, at, end);
                if (stop >= end || bytes[stop] != '<' || stop - at > Row.MostLength)
                {
                    break;
                }

                rows[count++] = new(RowKind.Text, 0, at, stop - at);
                at = stop;
            }

            if (bytes[at + 1] == '/')
            {
                int close = at + "</".Length + (depth > floor ? open[depth].NameLength : end - at);
                if (close >= end || bytes[close] != '>' || !HasName(bytes, at + "</".Length, open[depth]))
                {
                    break;
                }

                rows[count++] = new(RowKind.End, 0, at, close + 1 - at);
                at = close + 1;
                depth--;
                continue;
            }

            PlainName? name = names.Find(bytes, at + 1, end, out int nameLength);
            if (name is null || !name.AsElement.IsQuick || depth >= ceiling)
            {
                break;
            }

            int next = at + 1 + nameLength;
            int attributes = 0;
            if (bytes[next] <= ' ')
            {
                // A type in the DTD may change a value.
                (next, attributes) = name.Type is null
                    ? ReadAttributes(bytes, next, end, rows.Slice(count + 1, MostAttributes))
                    : (end, 0);
            }

            bool isEmpty = bytes[next] == '/';
            next += isEmpty ? 1 : 0;
            if (next >= end || bytes[next++] != '>' || next - at >= Row.MostLength)
            {
                break;
            }

            rows[count] = new(RowKind.Element, name.AsElement.Number, at, next - at);
            if (isEmpty)
            {
                count += attributes + 1;
                rows[count++] = new(RowKind.End, Row.OfEmptyTag, next, 0);
            }
            else
            {
                open[++depth] = new(output.Count + count, at + 1, nameLength);
                count += attributes + 1;
            }

            at = next;
        }

        output.CommitRows(count);
        Depth = depth;
        return at;
    }

    /// <summary>Where a text ends or needs a closer look. A CR LF at its start needs none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfText(byte[] bytes, int at, int end)
    {
        if (bytes[at] == '\r' && bytes[at + 1] == '\n')
        {
            at++;
        }

        int step;
        do
        {
            step = Sixteen.At(bytes, at).StopInText;
            at += step;
        } while (step == Sixteen.Count && at < end);

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasName(byte[] bytes, int start, StartedElement element) =>
        element.NameLength <= Sixteen.Count
            ? Sixteen.At(bytes, start).CommonLength(Sixteen.At(bytes, element.NameStart)) >= element.NameLength
            : element.NameLength < Row.MostLength - "</>".Length
                && bytes
                    .AsSpan(start, element.NameLength)
                    .SequenceEqual(bytes.AsSpan(element.NameStart, element.NameLength));

    /// <summary>Returns the offset after the attributes and their count, or the input's end if they need a closer look.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private (int Next, int Count) ReadAttributes(byte[] bytes, int at, int end, Span<Row> rows)
    {
        long tag = names.NextTag();
        int most = Math.Min(rows.Length, limits.MaxAttributes);
        int count = 0;
        int prefixes = 0;
        while (bytes[at] <= ' ' && at < end)
        {
            int start = ++at;
            if (bytes[start] is <= (byte)' ' or (byte)'/' or (byte)'>')
            {
                continue;
            }

            PlainName? name = names.Find(bytes, start, end, out int nameLength);
            at += nameLength;
            if (name is null || !name.AsAttribute.IsQuick || name.LatestTag == tag || at >= end || count == most)
            {
                return (end, 0);
            }

            name.LatestTag = tag;
            prefixes += name.Prefixes;
            byte quote = bytes[at + 1];
            if (bytes[at] != '=' || quote is not ((byte)'"' or (byte)'\''))
            {
                return (end, 0);
            }

            at += "='".Length;
            int step;
            do
            {
                step = Sixteen.At(bytes, at).StopInValue(quote);
                at += step;
            } while (step == Sixteen.Count && at < end);

            if (at >= end || bytes[at++] != quote)
            {
                return (end, 0);
            }

            rows[count++] = new(RowKind.Attribute, name.AsAttribute.Number, start, (at - start) & Row.MostLength);
        }

        return (prefixes > 1 ? end : at, count);
    }

    private void MakeRoom()
    {
        if (_open.Length <= Depth + 2)
        {
            Array.Resize(ref _open, 2 * Depth + 4);
        }
    }
}
