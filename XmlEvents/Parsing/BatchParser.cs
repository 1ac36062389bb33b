using System.Text;
using XmlEvents.Input.Encodings;
using XmlEvents.Markup;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing;

/// <summary>
/// Turns a document's bytes into rows, batch by batch. It can take any parts of the document: moving to another costs
/// only the tags that differ, and going on after a bad element costs none.
/// </summary>
internal sealed class BatchParser
{
    private const int MostNewNames = 20_000;
    private const int LargestSegment = 1 << 20;

    private readonly RowOutput _output;
    private readonly Feeder _feeder;

    // The innermost tag that was replayed. OpenElements.Undisturbed says how many of its chain are still open.
    private OpenTag? _entered;
    private long _namesOfContext;

    /// <param name="job">The input.</param>
    /// <param name="target">What gets the rows.</param>
    /// <param name="roots">How many top-level elements there may be.</param>
    /// <param name="known">Names that it need not learn, if there are any.</param>
    public BatchParser(ScanJob job, RowTarget target, RootRule roots = RootRule.Document, Vocabulary? known = null)
    {
        known ??= new(job.Options.Limits);
        _output = new(target, known.Resolved);
        _feeder = new(job, _output, known, roots);
    }

    public ScanJob Job => Scanner.Job;

    public bool IsPastProlog => _feeder.IsPastProlog;

    public Dtd? Dtd => Scanner.Dtd.Dtd;

    /// <summary>The place of the next byte.</summary>
    public Place Place
    {
        get => Scanner.Place;
        set => Scanner.Place = value;
    }

    /// <summary>Where it is, for an error to be given its path.</summary>
    public ScanCursor Cursor => Scanner.Cursor;

    public int Depth => Open.Depth;

    /// <summary>The names that it has met, which are limited.</summary>
    public GuardedNameTable Names => Cursor.Reader.Names;

    /// <summary>What entities may still cost.</summary>
    public EntityBudget Budget
    {
        get => Scanner.Dtd.Budget;
        set => Scanner.Dtd.Budget = value;
    }

    /// <inheritdoc cref="Scanner.Repairs"/>
    public RepairLog? Repairs
    {
        get => Scanner.Repairs;
        set => Scanner.Repairs = value;
    }

    /// <inheritdoc cref="RowWriter.IsReplayed"/>
    public bool IsReplaying
    {
        get => _output.Rows.IsReplayed;
        set => _output.Rows.IsReplayed = value;
    }

    /// <summary>Whether it has gathered so many names, or so large a buffer, that a new one should take over.</summary>
    public bool IsBloated =>
        Names.Count - _namesOfContext > Math.Min(MostNewNames, Job.Options.Limits.MaxNames / 2)
        || Cursor.Reader.Feed.LargestSegment > LargestSegment;

    private Scanner Scanner => _feeder.Scanner;

    private OpenElements Open => Scanner.Open;

    /// <inheritdoc cref="Feeder.MayFetch"/>
    public bool MayFetch(ReadOnlySpan<byte> segment) => _feeder.MayFetch(segment);

    /// <inheritdoc cref="Feeder.Scan"/>
    public void Parse(ReadOnlyMemory<byte> segment) => _feeder.Scan(segment);

    /// <inheritdoc cref="Feeder.Finish"/>
    public void Finish(ReadOnlyMemory<byte> tail) => _feeder.Finish(tail);

    /// <summary>Another parser of the same document, which starts past the prolog that this one has read.</summary>
    public BatchParser Fork(RowTarget target)
    {
        var fork = new BatchParser(Job, target);
        fork.Scanner.Dtd.ClaimsStandalone = Scanner.Dtd.ClaimsStandalone;
        if (Dtd is { } dtd)
        {
            fork._feeder.UseDtd(dtd);
        }

        fork._feeder.EndProlog();
        return fork;
    }

    /// <summary>Moves to another point, by closing the open elements and replaying the tags that are open there.</summary>
    /// <param name="prolog">Parsed first, unless the parser is past its prolog.</param>
    /// <param name="innermost">The innermost tag that is open at the point.</param>
    /// <param name="elementsBefore">How many child elements that has had.</param>
    /// <param name="place">The place of the point.</param>
    public void Enter(ReadOnlyMemory<byte> prolog, OpenTag? innermost, long elementsBefore, Place place)
    {
        bool isFirst = !IsPastProlog;
        IsReplaying = true;
        if (isFirst)
        {
            Parse(prolog);
        }

        if (innermost is not null || elementsBefore > 0)
        {
            _feeder.EndProlog();
        }

        _entered = OpenTag.Common(OpenTag.UpTo(_entered, Open.Undisturbed), innermost);
        CloseDownTo(OpenTag.DepthOf(_entered));
        foreach (OpenTag tag in OpenTag.Chain(innermost, _entered))
        {
            MoveTo(tag.Place, tag.Position - 1);
            Parse(tag.Bytes);
            _entered = tag;
            Open.Undisturbed = Open.Depth;
        }

        MoveTo(place, elementsBefore);
        IsReplaying = false;

        // A new parser would have to read its context too, so that does not count against this one.
        if (isFirst)
        {
            _namesOfContext = Names.Count;
            Cursor.Reader.Feed.LargestSegment = 0;
        }
    }

    /// <summary>Moves to another point inside the root. Its target is not told, and its budget stays as it is.</summary>
    /// <param name="innermost">The innermost tag that is open at the point.</param>
    /// <param name="place">The place of the point.</param>
    /// <param name="meanwhile">What entities in the open tags may cost.</param>
    public void EnterSilently(OpenTag? innermost, Place place, EntityBudget meanwhile)
    {
        EntityBudget budget = Budget;
        Budget = meanwhile;
        _output.IsMuted = true;
        if (OpenTag.UpTo(_entered, Open.Undisturbed) is null && Depth > 0)
        {
            // It has read the root's start tag in its place, and a document's root cannot be opened again.
            _entered = OpenTag.UpTo(innermost, 1);
            Open.Undisturbed = 1;
        }

        Enter(default, innermost, elementsBefore: 0, place);
        _output.IsMuted = false;
        Budget = budget;
    }

    /// <summary>Passes over bytes of the open element: the next are at a place, after so many child elements.</summary>
    public void MoveTo(Place place, long elementsBefore)
    {
        Place = place;
        Open.HasRoot = Depth > 0 || elementsBefore > 0;
        if (!_output.IsMuted)
        {
            _output.Target.MoveTo(elementsBefore);
        }
    }

    /// <summary>
    /// Goes on inside the element at a depth, after a fault or an unfinished element below it. False if that takes a
    /// new parser.
    /// </summary>
    public bool TryRecover(int depth)
    {
        if (!IsPastProlog || IsBloated || Depth < depth)
        {
            return false;
        }

        IsReplaying = false;
        Scanner.Restart(depth);
        _output.Target.Abandon(depth);
        return true;
    }

    /// <summary>Gives pooled memory back. The parser stays usable.</summary>
    public void Release() => _output.Rows.Release();

    private void CloseDownTo(int depth)
    {
        var endTags = new StringBuilder();
        for (int open = Depth; open > depth; open--)
        {
            endTags.Append("</").Append(Open[open].Name.Name).Append('>');
        }

        Parse(Encoding.UTF8.GetBytes(endTags.ToString()));
    }
}
