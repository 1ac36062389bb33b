using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds.Reading;

/// <summary>
/// Reads a DOCTYPE or an external subset into a scope. What is malformed is thrown, and what is only invalid is noted
/// with the declarations.
/// </summary>
internal sealed class DtdParser
{
    private readonly IDtdScope _scope;
    private readonly DtdInput _input;
    private readonly EntityParser _entities;

    // The frames where the open INCLUDE sections start.
    private readonly Stack<DtdFrame> _sections = [];
    private bool _hasExternalSubset;

    public DtdParser(DtdText text, IDtdScope scope)
    {
        _scope = scope;
        _input = new(text, scope);
        _entities = new(_input);
        _hasExternalSubset = text.Module is not null;
    }

    /// <summary>Whether only general entities and notations count, and all else is just checked for its form.</summary>
    public bool KeepsOnlyEntities { get; init; }

    /// <inheritdoc cref="DtdInput.HasMetReference"/>
    public bool HasMetReference => _input.HasMetReference;

    /// <summary>
    /// Reads a DOCTYPE with its internal subset, and gives the root's name and the external subset's.
    /// </summary>
    public (string Root, ExternalIdentifier? Subset) ReadDoctype()
    {
        _input.Require("<!DOCTYPE");
        _input.RequireSpace();
        string root = DeclaredNames.TakeQualified(_input, _scope, "the root's name");
        ExternalIdentifier? subset = _input.SkipSpace() ? _entities.ReadIdentifier() : null;
        _hasExternalSubset = subset is not null;
        _input.SkipSpace();
        if (_input.Take("["))
        {
            ReadDeclarations();
            _input.Require("]");
            _input.SkipSpace();
        }

        _input.Require(">");
        return (root, subset);
    }

    /// <summary>Reads up to the end of the text, or of the internal subset.</summary>
    public void ReadDeclarations()
    {
        while (true)
        {
            _input.SkipWhitespace();
            DtdFrame frame = _input.Frame;
            if (
                _input.Rest.IsEmpty
                && frame.IsWhole
                && _sections.TryPeek(out DtdFrame? open)
                && WholeAround(open) == frame
            )
            {
                throw _input.Unended("conditional section");
            }

            if (frame.Parent is null && (_input.Rest.IsEmpty || (_input.IsInternal && _input.Rest[0] == ']')))
            {
                return;
            }

            if (_input.Rest.IsEmpty)
            {
                _input.Leave();
            }
            else
            {
                ReadItem();
            }
        }
    }

    private static DtdFrame WholeAround(DtdFrame frame)
    {
        while (!frame.IsWhole)
        {
            frame = frame.Parent!;
        }

        return frame;
    }

    private void ReadItem()
    {
        DtdFrame frame = _input.Frame;
        Origin origin = _input.Here;
        if (_input.Rest[0] == '%')
        {
            ReadReference(origin);
        }
        else if (_input.Take("<!--"))
        {
            ReadComment();
        }
        else if (_input.Take("<?"))
        {
            ReadInstruction();
        }
        else if (_input.Rest.StartsWith("<!["))
        {
            OpenSection();
        }
        else if (_sections.Count > 0 && WholeAround(_sections.Peek()) == WholeAround(frame) && _input.Take("]]>"))
        {
            CheckSameEntity(_sections.Pop(), "conditional section", origin);
        }
        else
        {
            ReadDeclaration(origin);
            _input.SkipSpace();
            CheckSameEntity(frame, "declaration", origin);
            _input.Require(">");
        }
    }

    private void ReadReference(Origin site)
    {
        string name = _input.TakeReference();
        if (KeepsOnlyEntities || _input.Find(name, site) is not { } entity)
        {
            return;
        }

        if (entity.Value is not null || site.IsExternal || !_scope.TryInclude(entity))
        {
            _input.Enter(entity, site, isWhole: true);
        }
    }

    private void ReadComment()
    {
        _input.TakeUntil("--", "comment");
        if (!_input.Take(">"))
        {
            throw _input.Expected("the '>' after '--' in a comment");
        }
    }

    private void ReadInstruction()
    {
        string target = DeclaredNames.TakePlain(_input, _scope, "an instruction's name");
        if (target.Equals("xml", StringComparison.OrdinalIgnoreCase))
        {
            throw _input.Error("An XML declaration may only stand at the very start of a file.");
        }

        if (!_input.SkipWhitespace() && !_input.Rest.StartsWith("?>"))
        {
            throw _input.Expected("a space or '?>'");
        }

        _input.TakeUntil("?>", "processing instruction");
    }

    private void OpenSection()
    {
        if (_input.IsInternal)
        {
            throw _input.Error("A conditional section cannot stand in the internal subset.");
        }

        DtdFrame frame = _input.Frame;
        Origin origin = _input.Here;
        _input.Require("<![");
        _input.SkipSpace();
        bool isIncluded = _input.TakeWord("INCLUDE");
        if (!isIncluded && !_input.TakeWord("IGNORE"))
        {
            throw _input.Expected("INCLUDE or IGNORE");
        }

        _input.SkipSpace();
        _input.Require("[");
        CheckSameEntity(frame, "conditional section", origin);
        if (isIncluded)
        {
            _sections.Push(frame);
        }
        else
        {
            SkipIgnored();
        }
    }

    /// <summary>Only the delimiters of other sections mean anything in an ignored one.</summary>
    private void SkipIgnored()
    {
        int depth = 1;
        while (depth > 0)
        {
            int next = _input.Rest.IndexOfAny('<', ']');
            if (next < 0)
            {
                if (_input.Frame.IsWhole)
                {
                    throw _input.Unended("conditional section");
                }

                _input.Leave();
                continue;
            }

            _input.Advance(next);
            if (_input.Take("<!["))
            {
                depth++;
            }
            else if (_input.Take("]]>"))
            {
                depth--;
            }
            else
            {
                _input.Advance(1);
            }
        }
    }

    private void CheckSameEntity(DtdFrame opening, string what, Origin origin)
    {
        if (_input.Frame != opening)
        {
            _scope.Current.AddFault(
                $"A parameter entity holds a part of a {what}'s delimiters without the rest.",
                origin
            );
        }
    }

    private void ReadDeclaration(Origin origin)
    {
        if (_input.Take("<!ELEMENT"))
        {
            ReadElement(origin);
        }
        else if (_input.Take("<!ATTLIST"))
        {
            ReadAttributeList();
        }
        else if (_input.Take("<!ENTITY"))
        {
            ReadEntity(origin);
        }
        else if (_input.Take("<!NOTATION"))
        {
            ReadNotation(origin);
        }
        else
        {
            throw _input.Expected("a declaration");
        }
    }

    private void ReadElement(Origin origin)
    {
        _input.RequireSpace();
        string name = DeclaredNames.TakeQualified(_input, _scope, "an element's name");
        _input.RequireSpace();
        ElementDeclaration content = new ContentParser(_input, _scope).Read(origin);
        if (!KeepsOnlyEntities)
        {
            _scope.Current.AddElement(name, content);
        }
    }

    private void ReadAttributeList()
    {
        _input.RequireSpace();
        string element = DeclaredNames.TakeQualified(_input, _scope, "an element's name");
        var parser = new AttributeParser(_input, _scope, _hasExternalSubset);
        while (_input.SkipSpace() && !_input.Rest.StartsWith('>'))
        {
            AttributeDeclaration attribute = parser.Read(element);
            if (!KeepsOnlyEntities)
            {
                _scope.Current.AddAttribute(element, attribute);
            }
        }
    }

    private void ReadEntity(Origin origin)
    {
        _input.RequireSpace();
        bool isParameter = _input.Take("%");
        if (isParameter)
        {
            _input.RequireSpace();
        }

        string name = DeclaredNames.TakePlain(_input, _scope, "an entity's name");
        _input.RequireSpace();
        EntityDeclaration entity = _entities.Read(name, origin, isParameter);
        if (!isParameter)
        {
            _scope.Current.AddEntity(entity);
        }
        else if (!KeepsOnlyEntities)
        {
            _scope.Current.AddParameterEntity(entity);
        }
    }

    private void ReadNotation(Origin origin)
    {
        _input.RequireSpace();
        string name = DeclaredNames.TakePlain(_input, _scope, "a notation's name");
        _input.RequireSpace();
        ExternalIdentifier identifier = _entities.ReadIdentifier(mayLackSystemId: true)
            ?? throw _input.Expected("SYSTEM or PUBLIC");
        _scope.Current.AddNotation(new(name, identifier, origin));
    }
}
