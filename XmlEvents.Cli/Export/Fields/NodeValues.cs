using System.Text;
using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>Gives the values of the nodes that one field takes, and notes what they do not show.</summary>
internal sealed class NodeValues(string field, FieldLosses losses)
{
    private readonly Sameness _namespace = new(losses.TwoNamespaces);

    /// <summary>Null for an element that is nil.</summary>
    public ReadOnlyMemory<byte>? ValueOf(PathMatch match, RecordNotes notes)
    {
        if (losses.JoinedText.IsNews && match.HasChildElements)
        {
            notes.Add(
                losses.JoinedText,
                $"The field {SafeText.Quote(field)} runs the text of child elements together, without their tags. "
                    + "Give each a field, or use --format nodes. If the plain text is what you want, "
                    + "ask for it with --xpath 'NAME=string(PATH)'.",
                match.Element
            );
        }

        if (!match.IsNil)
        {
            return Utf8Of(match);
        }

        if (losses.NilText.IsNews && !XmlText.Trim(match.Value).IsEmpty)
        {
            notes.Add(
                losses.NilText,
                $"The field {SafeText.Quote(field)} leaves out the text {SafeText.Quote(match.Value)}, since xsi:nil "
                    + "says that its element has no value. --xpath 'NAME=string(PATH)' keeps the text.",
                match.Element
            );
        }

        return null;
    }

    /// <summary>Watches an element that was taken by a name without a prefix.</summary>
    /// <param name="match">The element.</param>
    /// <param name="notes">Those of its record.</param>
    /// <param name="remedy">Given a namespace and a local name, how to ask for just that.</param>
    public void WatchNamespace(PathMatch match, RecordNotes notes, Func<string, string, string> remedy)
    {
        if (_namespace.MayDiffer(match.LocalName, match.NamespaceUri))
        {
            Compare(match, notes, remedy);
        }
    }

    private static ReadOnlyMemory<byte> Utf8Of(PathMatch match) =>
        !match.IsAttribute && match.Flat is { } element ? element.Utf8Text : Encoding.UTF8.GetBytes(match.Value);

    private void Compare(PathMatch match, RecordNotes notes, Func<string, string, string> remedy)
    {
        string name = match.LocalName;
        string uri = match.NamespaceUri;
        _namespace.Compare(name, uri, match.Element, notes, first =>
            $"The field {SafeText.Quote(field)} takes both {{{first}}}{name} and {{{uri}}}{name}, "
            + $"since a name without a prefix matches in any namespace. "
            + $"Write {remedy(first, name)} to take only the first."
        );
    }
}

/// <summary>The kinds of loss that the fields of a run share.</summary>
internal sealed class FieldLosses
{
    public Loss JoinedText { get; } = new();

    public Loss NilText { get; } = new();

    public Loss TwoNamespaces { get; } = new();

    public Loss Infinity { get; } = new();

    public Loss Digits { get; } = new();

    public Loss HalfCharacter { get; } = new();
}
