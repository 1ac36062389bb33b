using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation.Dtds;

/// <summary>Checks one root against its DTD. A problem has the place of the start tag that it is about.</summary>
internal sealed class DtdValidator : IValidator
{
    private readonly RowCursor _cursor;
    private readonly Dtd _dtd;
    private readonly bool _isStandalone;
    private readonly ElementTypes _types = new();
    private readonly DtdContentCheck _content;
    private readonly DtdAttributeCheck _attributes;

    private DtdValidator(RowCursor cursor, Dtd dtd, bool isStandalone, ProblemReporter problems)
    {
        _cursor = cursor;
        _dtd = dtd;
        _isStandalone = isStandalone;
        _content = new(problems);
        _attributes = new(cursor, dtd, isStandalone, problems);
    }

    /// <summary>Checks the DTD itself, and that it is one for the root, which has just started.</summary>
    /// <returns>The validator of that root, or null if the document has no DTD.</returns>
    public static DtdValidator? Begin(RowCursor cursor, Dtd? dtd, bool isStandalone, ProblemReporter problems)
    {
        if (dtd is not { IsReal: true })
        {
            const string Message =
                "DTD validation was asked for, and the document has no DOCTYPE. Name a DTD with DoctypeDtd (--dtd).";
            problems.Report(XmlErrorCode.InvalidRoot, Message);
            return null;
        }

        foreach (DtdFault fault in dtd.FindFaults())
        {
            problems.Report(fault.Origin.Fault(XmlErrorCode.InvalidDtd, fault.Message).ToProblem());
        }

        string root = cursor.Name.Name;
        if (dtd.RootName is { } wanted && wanted != root)
        {
            string message =
                $"The root element is {SafeText.Quote(root)}, and the DOCTYPE says {SafeText.Quote(wanted)}.";
            problems.Report(XmlErrorCode.InvalidRoot, message);
        }

        return new(cursor, dtd, isStandalone, problems);
    }

    public void StartElement()
    {
        NodeName name = _cursor.Name;
        DtdElement? type = _types.Find(_dtd, name);
        _content.StartElement(name.Name, type?.Content, _isStandalone);
        if (type is not null)
        {
            _attributes.Check(type);
        }
    }

    public void Text(ReadOnlySpan<byte> text, bool isEscaped) => _content.Text(text, isEscaped);

    public void Markup() => _content.Markup();

    public void EndElement()
    {
        _content.EndElement();
        if (_cursor.Depth == 1)
        {
            _attributes.CheckReferences();
        }
    }
}
