using System.Buffers;
using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds.Reading;

/// <summary>
/// The characters of a DTD, with parameter entities read in their place. Each entity is a frame of its own. No token
/// crosses the end of one, which counts as a space.
/// </summary>
internal sealed class DtdInput
{
    private static readonly SearchValues<char> Forbidden = SearchValues.Create([
        .. Enumerable.Range(0, ' ').Where(c => !XmlBytes.IsWhitespace(c)).Select(c => (char)c),
        '\uFFFE',
        '\uFFFF',
    ]);

    private readonly IDtdScope _scope;
    private readonly EntityStack _entities = new();
    private readonly Dictionary<Resource, DtdText> _loaded = new(ReferenceEqualityComparer.Instance);

    public DtdInput(DtdText text, IDtdScope scope)
    {
        _scope = scope;
        Frame = new(text.Text, text, default, null, isWhole: true);
        Begin(text);
    }

    /// <summary>The text that is being read. Two places are in one entity if they have the same frame.</summary>
    public DtdFrame Frame { get; private set; }

    /// <summary>What is left of the frame.</summary>
    public ReadOnlySpan<char> Rest => Frame.Text.AsSpan(Frame.Position);

    public Origin Here => Frame.Source is { } source ? new(source, Frame.Position) : Frame.Site;

    /// <summary>
    /// Whether the next character is in the internal subset, or in an internal entity that it refers to.
    /// </summary>
    public bool IsInternal => !Here.IsExternal;

    /// <summary>Whether a parameter entity has been referred to.</summary>
    public bool HasMetReference { get; private set; }

    public void Advance(int count) => Frame.Position += count;

    public bool Take(string symbol)
    {
        bool isThere = Rest.StartsWith(symbol);
        Advance(isThere ? symbol.Length : 0);
        return isThere;
    }

    /// <summary>Takes a word, unless it is only the start of a longer name.</summary>
    public bool TakeWord(string word) =>
        Rest.StartsWith(word) && NameRules.TokenLength(Rest[word.Length..]) == 0 && Take(word);

    public void Require(string symbol)
    {
        if (!Take(symbol))
        {
            throw Expected($"'{symbol}'");
        }
    }

    public string TakeName(string what) => TakeSome(NameRules.NameLength(Rest), what);

    public string TakeToken() => TakeSome(NameRules.TokenLength(Rest), "a name token");

    /// <summary>Takes all up to a delimiter in this frame, and the delimiter.</summary>
    public string TakeUntil(string delimiter, string what)
    {
        int length = Rest.IndexOf(delimiter);
        if (length < 0)
        {
            throw Unended(what);
        }

        string taken = Rest[..length].ToString();
        Advance(length + delimiter.Length);
        return taken;
    }

    /// <summary>Takes a literal in either kind of quotes, and gives what is between them.</summary>
    public string TakeLiteral(string what) =>
        Rest is ['"' or '\'', ..] ? TakeUntil(TakeSome(1, what), "literal") : throw Expected($"{what} in quotes");

    /// <summary>Passes over whitespace in this frame; false if there is none.</summary>
    public bool SkipWhitespace()
    {
        ReadOnlySpan<char> rest = Rest;
        int length = 0;
        while (length < rest.Length && XmlBytes.IsWhitespace(rest[length]))
        {
            length++;
        }

        Advance(length);
        return length > 0;
    }

    /// <summary>Passes over what separates tokens inside a declaration; false if nothing does.</summary>
    public bool SkipSpace()
    {
        for (bool hasSpace = false; ; hasSpace = true)
        {
            hasSpace |= SkipWhitespace();
            if (Rest.IsEmpty && !Frame.IsWhole)
            {
                Leave();
            }
            else if (Rest is ['%', .. var after] && NameRules.NameLength(after) > 0)
            {
                EnterInsideDeclaration();
            }
            else
            {
                return hasSpace;
            }
        }
    }

    public void RequireSpace()
    {
        if (!SkipSpace())
        {
            throw Expected("a space");
        }
    }

    /// <summary>Takes a reference to a parameter entity, and gives the entity's name.</summary>
    public string TakeReference()
    {
        HasMetReference = true;
        Require("%");
        string name = TakeName("the name of a parameter entity");
        Require(";");
        return name;
    }

    /// <summary>
    /// The entity of a reference that has been taken, or null if there is none, which is only invalid.
    /// </summary>
    public EntityDeclaration? Find(string name, Origin site)
    {
        EntityDeclaration? entity = _scope.FindEntity(name, isParameter: true);
        if (entity is null)
        {
            _scope.Current.AddFault($"The parameter entity %{name}; is not declared.", site);
        }

        return entity;
    }

    /// <summary>Takes a reference inside a declaration, and goes on in its entity.</summary>
    public void EnterInsideDeclaration()
    {
        Origin site = Here;
        string name = TakeReference();
        if (!site.IsExternal)
        {
            string message = $"In the internal subset, %{name}; may stand only between declarations, not inside one.";
            throw site.Fault(XmlErrorCode.Malformed, message);
        }

        if (Find(name, site) is { } entity)
        {
            Enter(entity, site, isWhole: false);
        }
    }

    /// <summary>Goes on in an entity's text, unless it cannot be had and may be done without.</summary>
    /// <param name="entity">The entity.</param>
    /// <param name="site">Where the reference starts.</param>
    /// <param name="isWhole">Whether it must hold whole declarations.</param>
    public void Enter(EntityDeclaration entity, Origin site, bool isWhole)
    {
        DtdText? source = null;
        bool isInput = false;
        if (entity.Value is null)
        {
            if (_scope.Load(entity) is not { } resource)
            {
                return;
            }

            isInput = !_loaded.TryGetValue(resource, out source);
            source = isInput ? new(resource) : source;
            _loaded[resource] = source!;
        }

        string text = entity.Value ?? source!.Text;
        At(site, () =>
        {
            _entities.Push(entity);
            _scope.Spend(isInput ? 0 : text.Length);
        });
        Frame = new(text, source, site, Frame, isWhole);
        if (source is not null)
        {
            Begin(source);
        }
    }

    /// <summary>Goes on after the entity that has been read to its end.</summary>
    public void Leave()
    {
        _entities.Pop();
        Frame = Frame.Parent!;
    }

    /// <summary>Runs a step that knows no places, and gives its fault one.</summary>
    public static void At(Origin origin, Action step)
    {
        try
        {
            step();
        }
        catch (Fault fault) when (fault.Site is null)
        {
            throw origin.Fault(fault.Code, fault.Message);
        }
    }

    public Fault Error(string message) => Here.Fault(XmlErrorCode.Malformed, message + InInternalEntity());

    public Fault Expected(string what)
    {
        // A word that the end of the text has cut may have been going to be right.
        int length = Math.Max(NameRules.TokenLength(Rest), Math.Min(Rest.Length, 1));
        string found = Rest.IsEmpty ? $"the end of {DescribeFrame()}" : SafeText.Quote(Rest[..length].ToString(), 20);
        return Here.Fault(
            XmlErrorCode.Malformed,
            $"In the DTD, {what} was expected, and not {found}.{InInternalEntity()}",
            isAtEndOfDoctype: IsInDoctypeItself && !Rest.ContainsAny(" \t\n>")
        );
    }

    /// <summary>The error for something that the frame ends inside.</summary>
    public Fault Unended(string what) =>
        Here.Fault(
            XmlErrorCode.Malformed,
            $"In the DTD, a {what} does not end before {DescribeFrame()} does.",
            isAtEndOfDoctype: IsInDoctypeItself
        );

    private bool IsInDoctypeItself => Frame.Source is { Module: null };

    private string InInternalEntity() => Frame.Source is null ? _entities.Where : "";

    private string DescribeFrame() =>
        Frame.Source switch
        {
            null => "a parameter entity",
            { Module: null } => "the DOCTYPE",
            _ => "the file",
        };

    private string TakeSome(int length, string what)
    {
        string taken = length > 0 ? Rest[..length].ToString() : throw Expected(what);
        Advance(length);
        return taken;
    }

    /// <summary>Checks the characters of a file or a DOCTYPE, and passes over a file's declaration.</summary>
    private void Begin(DtdText source)
    {
        int forbidden = source.Text.AsSpan().IndexOfAny(Forbidden);
        if (forbidden >= 0)
        {
            string message = XmlText.DescribeForbidden(source.Text[forbidden]);
            throw new Origin(source, forbidden).Fault(XmlErrorCode.Malformed, message);
        }

        Advance(TextDeclaration.LengthIn(source.Text) ?? throw Error(TextDeclaration.Rule));
    }
}

/// <summary>One text that a <see cref="DtdInput"/> is in: the DOCTYPE, a file, or an internal entity's.</summary>
/// <param name="text">The characters.</param>
/// <param name="source">What gives them places; null for an internal entity.</param>
/// <param name="site">Where the reference to it stands.</param>
/// <param name="parent">The frame of that reference.</param>
/// <param name="isWhole">Whether every declaration and section that starts in it must end in it.</param>
internal sealed class DtdFrame(string text, DtdText? source, Origin site, DtdFrame? parent, bool isWhole)
{
    public string Text => text;

    public DtdText? Source => source;

    public Origin Site => site;

    public DtdFrame? Parent => parent;

    public bool IsWhole => isWhole;

    public int Position { get; set; }
}
