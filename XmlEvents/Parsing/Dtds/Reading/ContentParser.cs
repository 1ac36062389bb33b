using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds.Reading;

/// <summary>Reads what an element declaration says of the content.</summary>
internal sealed class ContentParser(DtdInput input, IDtdScope scope)
{
    private const int MostDepth = 500;

    public ElementDeclaration Read(Origin origin)
    {
        if (input.TakeWord("EMPTY"))
        {
            return new(ContentKind.Empty, null, origin);
        }

        if (input.TakeWord("ANY"))
        {
            return new(ContentKind.Any, null, origin);
        }

        DtdFrame opening = input.Frame;
        if (!input.Take("("))
        {
            throw input.Expected("EMPTY, ANY or '('");
        }

        input.SkipSpace();
        return input.Take("#PCDATA")
            ? new(ContentKind.Mixed, ReadMixed(opening), origin)
            : new(ContentKind.Children, ReadGroup(opening, depth: 1), origin);
    }

    private Particle ReadMixed(DtdFrame opening)
    {
        List<Particle> items = [];
        HashSet<string> names = [];
        for (input.SkipSpace(); input.Take("|"); input.SkipSpace())
        {
            input.SkipSpace();
            Origin origin = input.Here;
            string name = ReadName();
            if (names.Add(name))
            {
                items.Add(new(name, [], IsChoice: false, null));
            }
            else
            {
                scope.Current.AddFault($"{SafeText.Quote(name)} stands twice in one mixed content model.", origin);
            }
        }

        Close(opening, "'|' or ')'");
        if (!input.Take("*") && items.Count > 0)
        {
            throw input.Expected("the '*' that ends a mixed content model");
        }

        return new(null, [.. items], IsChoice: true, '*');
    }

    /// <summary>Reads a choice or a sequence, from after its '('.</summary>
    private Particle ReadGroup(DtdFrame opening, int depth)
    {
        if (depth > MostDepth)
        {
            throw input.Here.Fault(XmlErrorCode.LimitExceeded, $"A content model nests more than {MostDepth} deep.");
        }

        List<Particle> items = [ReadParticle(depth)];
        input.SkipSpace();
        string separator = input.Rest.StartsWith('|') ? "|" : ",";
        for (; input.Take(separator); input.SkipSpace())
        {
            items.Add(ReadParticle(depth));
        }

        Close(opening, items.Count == 1 ? "',', '|' or ')'" : $"'{separator}' or ')'");
        return new(null, [.. items], IsChoice: separator == "|", ReadOccurrence());
    }

    private Particle ReadParticle(int depth)
    {
        input.SkipSpace();
        DtdFrame opening = input.Frame;
        return input.Take("(") ? ReadGroup(opening, depth + 1) : new(ReadName(), [], IsChoice: false, ReadOccurrence());
    }

    private string ReadName() => DeclaredNames.TakeQualified(input, scope, "an element's name");

    private char? ReadOccurrence()
    {
        if (input.Rest is not [('?' or '*' or '+') and var occurs, ..])
        {
            return null;
        }

        input.Advance(1);
        return occurs;
    }

    private void Close(DtdFrame opening, string expected)
    {
        if (input.Frame != opening)
        {
            scope.Current.AddFault(
                "A parameter entity holds one of a group's parentheses without the other.",
                input.Here
            );
        }

        if (!input.Take(")"))
        {
            throw input.Expected(expected);
        }
    }
}
