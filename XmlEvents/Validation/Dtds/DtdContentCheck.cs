using System.Runtime.InteropServices;
using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Validation.Dtds;

/// <summary>
/// Follows each open element through its content model. A child that is out of place is reported and passed, and the
/// check goes on with its siblings.
/// </summary>
internal sealed class DtdContentCheck(ProblemReporter problems)
{
    // An element is at several positions at once only if its model is ambiguous.
    private const int MostPositions = 100;
    private const int MostNamesListed = 12;

    private readonly List<Open> _open = [];

    // Where the open elements may be in their models, the innermost last.
    private readonly List<int> _positions = [];
    private readonly List<int> _next = [];

    private ref Open Top => ref CollectionsMarshal.AsSpan(_open)[^1];

    private ReadOnlySpan<int> TopPositions => CollectionsMarshal.AsSpan(_positions)[Top.FirstPosition..];

    /// <param name="name">The element's name.</param>
    /// <param name="content">Its declaration, if it has one.</param>
    /// <param name="isStandalone">Whether the document says that it is.</param>
    public void StartElement(string name, ElementDeclaration? content, bool isStandalone)
    {
        bool fits = _open.Count == 0 || TakeChild(name);
        if (content is null && fits)
        {
            problems.Report(XmlErrorCode.InvalidContent, $"The element {SafeText.Quote(name)} is not declared.");
        }
        else if (!fits && !problems.TryCountUnlisted())
        {
            problems.Report(XmlErrorCode.InvalidContent, DescribeStray(name, isDeclared: content is not null));
        }

        if (!fits)
        {
            PassStray(name);
        }

        bool forbidsWhitespace = isStandalone && content is { Origin.IsExternal: true };
        _open.Add(new(name, content, _positions.Count, forbidsWhitespace));
        _positions.Add(ChildrenModel.Start);
    }

    public void EndElement()
    {
        if (Top is { Content.Kind: ContentKind.Children, HadStray: false } && !MayEnd() && !problems.TryCountUnlisted())
        {
            string message = $"The element {SafeText.Quote(Top.Name)} ends too soon. Expected: {ListExpected()}.";
            problems.Report(XmlErrorCode.InvalidContent, message);
        }

        CollectionsMarshal.SetCount(_positions, Top.FirstPosition);
        _open.RemoveAt(_open.Count - 1);
    }

    public void Text(ReadOnlySpan<byte> text, bool isEscaped)
    {
        if (Top.Content?.Kind != ContentKind.Children)
        {
            Markup();
        }
        else if (isEscaped || !XmlText.Trim(text).IsEmpty)
        {
            ReportOnce(ref Top.HadText, "cannot hold text, only elements");
        }
        else if (Top.ForbidsWhitespace)
        {
            ReportOnce(
                ref Top.HadWhitespace,
                "is declared outside this standalone document, so it cannot hold whitespace"
            );
        }
    }

    /// <summary>Takes any content. Only an element that is declared EMPTY refuses it.</summary>
    public void Markup()
    {
        if (Top.Content?.Kind == ContentKind.Empty)
        {
            ReportOnce(ref Top.HadText, "is declared EMPTY, so nothing may stand between its tags");
        }
    }

    private void ReportOnce(ref bool isReported, string rule)
    {
        if (!isReported)
        {
            isReported = true;
            problems.Report(XmlErrorCode.InvalidContent, $"The element {SafeText.Quote(Top.Name)} {rule}.");
        }
    }

    private bool TakeChild(string name)
    {
        ElementDeclaration? content = Top.Content;
        if (content is null or { Kind: ContentKind.Any or ContentKind.Empty })
        {
            return content?.Kind != ContentKind.Empty;
        }

        List<int>? candidates = content.Model.PositionsOf(name);
        if (candidates is null || content.Kind == ContentKind.Mixed)
        {
            return candidates is not null;
        }

        _next.Clear();
        foreach (int position in TopPositions)
        {
            content.Model.Follow(position, candidates, _next);
        }

        if (_next.Count > 0)
        {
            MoveTo(_next.Count == 1 ? _next : [.. _next.Distinct()]);
        }

        return _next.Count > 0;
    }

    private void MoveTo(List<int> positions)
    {
        if (positions.Count > MostPositions)
        {
            throw new Fault(
                XmlErrorCode.LimitExceeded,
                $"The content model of {SafeText.Quote(Top.Name)} is so ambiguous "
                    + $"that a child fits it in more than {MostPositions} ways."
            );
        }

        CollectionsMarshal.SetCount(_positions, Top.FirstPosition);
        _positions.AddRange(positions);
    }

    /// <summary>
    /// Goes on after a misplaced child. It may be extra, or others may be missing before it, so the positions for both
    /// cases are kept.
    /// </summary>
    private void PassStray(string name)
    {
        Top.HadStray = true;
        if (Top.Content is { Kind: ContentKind.Children } content && content.Model.PositionsOf(name) is { } own)
        {
            MoveTo([.. own.Take(MostPositions / 10).Union(TopPositions.ToArray()).Take(MostPositions / 5)]);
        }
    }

    private bool MayEnd()
    {
        foreach (int position in TopPositions)
        {
            if (Top.Content!.Model.MayEnd(position))
            {
                return true;
            }
        }

        return false;
    }

    private string DescribeStray(string name, bool isDeclared)
    {
        string child = $"The element {SafeText.Quote(name)} {(isDeclared ? "" : "is not declared, and ")}cannot stand";
        string parent = SafeText.Quote(Top.Name);
        return Top.Content!.Kind switch
        {
            ContentKind.Empty => $"{child} in {parent}, which is declared EMPTY.",
            ContentKind.Mixed => $"{child} in {parent}. Expected: {ListExpected()}.",
            _ => $"{child} here in {parent}. Expected: {ListExpected()}.",
        };
    }

    private string ListExpected()
    {
        List<string> expected =
        [
            .. Top.Content!.Model.NamesAfter(TopPositions.ToArray())
                .Take(MostNamesListed + 1)
                .Select((name, index) => index < MostNamesListed ? SafeText.Quote(name) : "…"),
        ];
        if (Top.Content.Kind == ContentKind.Mixed)
        {
            expected.Insert(0, "text");
        }
        else if (MayEnd())
        {
            expected.Add("the end tag");
        }

        return string.Join(", ", expected);
    }

    private record struct Open(string Name, ElementDeclaration? Content, int FirstPosition, bool ForbidsWhitespace)
    {
        public bool HadStray;
        public bool HadText;
        public bool HadWhitespace;
    }
}
