using System.Runtime.InteropServices;
using XmlEvents.Markup;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Plain;

/// <summary>
/// Reads the start tags that the <see cref="Tokenizer"/>'s own loop leaves: those with a new name, a declaration, a
/// reference, several prefixed attributes, or a type in the DTD. It notes for each name whether the loop can take it
/// the next time.
/// </summary>
/// <param name="scanner">Has the DTD, the namespaces and the limits.</param>
/// <param name="output">Where the rows go.</param>
/// <param name="names">The names that are known.</param>
internal sealed class PlainTags(Scanner scanner, RowOutput output, PlainNames names)
{
    private readonly RowWriter _rows = output.Rows;
    private readonly List<Written> _written = [];
    private readonly List<AttributeDeclaration> _defaults = [];
    private HashSet<(string LocalName, string Uri)>? _prefixed;

    /// <summary>What the DTD's defaults have cost, since this was last set.</summary>
    public long DefaultsCost { get; set; }

    private Bindings Bindings => scanner.Cursor.Reader.Bindings;

    /// <summary>Writes the rows of a start tag and its attributes, and adds its declarations.</summary>
    /// <param name="start">Where it starts.</param>
    /// <param name="depth">The depth of its element.</param>
    /// <param name="nameLength">How long its name is.</param>
    /// <returns>The offset after the tag, or 0 if it is not the lane's to read.</returns>
    public int Read(int start, int depth, out int nameLength)
    {
        var tag = new TagLexer(_rows.Segment, start);
        nameLength = tag.End - start - "<".Length;
        PlainName? element = names.Get(_rows.Bytes, start + "<".Length, nameLength);
        if (element is null || !TryList(ref tag))
        {
            return 0;
        }

        if (element.AsElement.Name is null && scanner.Dtd.Dtd is { ChangesAttributes: true } dtd)
        {
            DtdElement? type = dtd.FindElement(XmlText.Decode(element.Utf8));
            element.Type = type is { HasTokens: true } or { Defaulted.Count: > 0 } ? type : null;
        }

        ListDefaults(element.Type);
        if (
            !TryDeclare(depth)
            || Resolve(ref element.AsElement, element, isQuick: element.Type is not { Defaulted.Count: > 0 })
                is not { DeclaredPrefix: null } name
        )
        {
            return 0;
        }

        Row row = _rows.AsWritten(RowKind.Element, name, start, tag.End + 1 - start);
        _rows.Add(row);
        _prefixed?.Clear();
        return TryAddWritten(element.Type) && TryAddDefaults(tag.End + 1) ? tag.End + 1 : 0;
    }

    private static bool IsSpaceKeyword(ReadOnlySpan<byte> value) =>
        value.SequenceEqual("preserve"u8) || value.SequenceEqual("default"u8);

    /// <summary>Checks how the attributes are written, and lists them with their values.</summary>
    private bool TryList(ref TagLexer tag)
    {
        long tagNumber = names.NextTag();
        ReadOnlySpan<byte> bytes = _rows.Segment;
        _written.Clear();
        while (tag.MoveNext())
        {
            ReadOnlySpan<byte> before = XmlText.Trim(bytes[tag.Start..(tag.ValueStart - 1)]);
            int start =
                tag.ValueStart - 1 - bytes[tag.Start..(tag.ValueStart - 1)].TrimStart(XmlBytes.Whitespace).Length;
            PlainName? name =
                start > tag.Start && before is [.. var written, (byte)'=']
                    ? names.Get(_rows.Bytes, start, written.TrimEnd(XmlBytes.Whitespace).Length)
                    : null;
            if (name is null || name.LatestTag == tagNumber || _written.Count == scanner.Options.Limits.MaxAttributes)
            {
                return false;
            }

            name.LatestTag = tagNumber;
            bool isAsWritten =
                tag.ValueStart == start + name.Utf8.Length + "='".Length
                && !tag.Value.ContainsAny(XmlBytes.ChangedInValue);
            int valueStart = isAsWritten ? tag.ValueStart : _rows.ValuesLength;
            if (!isAsWritten && !PlainValues.TryAppend(_rows, RowKind.Attribute, tag.Value))
            {
                return false;
            }

            _written.Add(
                new(name, start, tag.End, isAsWritten, valueStart..(isAsWritten ? tag.End - 1 : _rows.ValuesLength))
            );
        }

        return bytes[tag.End..] is [(byte)'>', ..]
            && bytes[tag.Start..tag.End].TrimStart(XmlBytes.Whitespace) is [] or [(byte)'/'];
    }

    private ReadOnlySpan<byte> ValueOf(in Written attribute) =>
        (attribute.IsAsWritten ? _rows.Bytes : _rows.Values).AsSpan(attribute.Value);

    private void ListDefaults(DtdElement? type)
    {
        _defaults.Clear();
        if (type is { Defaulted.Count: > 0 })
        {
            HashSet<int> written = [.. _written.Select(attribute => type.IndexOf(XmlText.Decode(attribute.Name.Utf8)))];
            _defaults.AddRange(
                type.Defaulted.Where(index => !written.Contains(index)).Select(index => type.Attributes[index])
            );
            DefaultsCost += EntityBudget.CostOfDefaults(
                _defaults.Count,
                _defaults.Sum(each => (long)each.Name.Length + each.Default!.Length)
            );
        }
    }

    private bool TryDeclare(int depth)
    {
        foreach (ref Written attribute in CollectionsMarshal.AsSpan(_written))
        {
            PlainName name = attribute.Name;
            if (
                name.AsAttribute.Prefix.Uri == NodeName.XmlnsNamespace
                && !TryBind(name.Prefixes > 0 ? name.LocalName : "", XmlText.Decode(ValueOf(attribute)), depth)
            )
            {
                return false;
            }
        }

        foreach (AttributeDeclaration attribute in _defaults)
        {
            if (
                attribute.DeclaresNamespace
                && !(attribute.NameAsDefault.DeclaredPrefix is { } prefix && TryBind(prefix, attribute.Default!, depth))
            )
            {
                return false;
            }
        }

        // The reader is shown a DTD's declarations as attributes, after one of ours.
        return _written.Count + _defaults.Count + Math.Min(_defaults.Count, 1) <= scanner.Options.Limits.MaxAttributes;
    }

    private bool TryBind(string prefix, string uri, int depth)
    {
        GuardedNameTable counted = scanner.Cursor.Reader.Names;
        bool isReserved = prefix is "xml" or "xmlns" || uri is NodeName.XmlNamespace or NodeName.XmlnsNamespace;
        if (
            isReserved
            || (uri.Length == 0 && prefix.Length > 0)
            || !counted.HasRoomFor(prefix)
            || !counted.HasRoomFor(uri)
        )
        {
            return false;
        }

        Bindings.Add(Bindings.PrefixOf(counted.Add(prefix)), counted.Add(uri), depth);
        return true;
    }

    /// <summary>A name under the declarations in force; null if its prefix has none.</summary>
    private NodeName? Resolve(ref Meaning meaning, PlainName written, bool isQuick)
    {
        if (meaning.Prefix.Uri is not { } uri)
        {
            return null;
        }

        if (meaning.Name?.NamespaceUri != uri)
        {
            meaning.Name = output.Names.Get(meaning.Prefix.Name, written.LocalName, uri);
            meaning.Number = meaning.Name.Number;
        }

        meaning.QuickUri =
            isQuick && meaning.Name is { Number: >= 0, DeclaredPrefix: null, Name: not "xml:space" }
                ? uri
                : meaning.Prefix;
        return meaning.Name;
    }

    private bool TryAddWritten(DtdElement? type)
    {
        foreach (ref Written attribute in CollectionsMarshal.AsSpan(_written))
        {
            ReadOnlySpan<byte> value = ValueOf(attribute);
            NodeName? name = Resolve(ref attribute.Name.AsAttribute, attribute.Name, isQuick: true);
            if (name is null || !IsFirst(name) || (name.Name == "xml:space" && !IsSpaceKeyword(value)))
            {
                return false;
            }

            bool hasSpareSpaces = value is [(byte)' ', ..] or [.., (byte)' '] || value.IndexOf("  "u8) >= 0;
            if (
                hasSpareSpaces
                && type?.IndexOf(name.Name) is >= 0 and var index
                && type.Attributes[index].Type != AttributeType.CData
            )
            {
                return false;
            }

            int length = attribute.End - attribute.Start;
            _rows.Add(
                attribute.IsAsWritten
                    ? _rows.AsWritten(RowKind.Attribute, name, attribute.Start, length)
                    : _rows.WithExtra(
                        RowKind.Attribute,
                        new(name, attribute.Start, length, attribute.Value.Start.Value, value.Length, null)
                    )
            );
        }

        return true;
    }

    private bool TryAddDefaults(int tagEnd)
    {
        foreach (AttributeDeclaration attribute in _defaults)
        {
            NodeName name = attribute.NameAsDefault;
            string? uri = name.NamespaceUri ?? Bindings.PrefixOf(name.Prefix).Uri;
            name = name.NamespaceUri is null ? new(name.Prefix, name.LocalName, uri, isDefault: true) : name;
            if (uri is null || !IsFirst(name))
            {
                return false;
            }

            if (scanner.Job.WantsDefaults || name.DeclaredPrefix is not null)
            {
                _rows.Add(_rows.WithValue(RowKind.Attribute, name, tagEnd, 0, attribute.Default!, null));
            }
        }

        return true;
    }

    /// <summary>Two prefixes may stand for one namespace. No other attribute can be repeated under another name.</summary>
    private bool IsFirst(NodeName attribute) =>
        attribute.Prefix.Length == 0
        || attribute.DeclaredPrefix is not null
        || _written.Count + _defaults.Count == 1
        || (_prefixed ??= []).Add((attribute.LocalName, attribute.NamespaceUri!));

    /// <summary>An attribute's bytes, and where its value lies: among those if it is as written, or else among the values.</summary>
    private readonly record struct Written(PlainName Name, int Start, int End, bool IsAsWritten, Range Value);
}
