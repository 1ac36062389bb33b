using System.Text;
using XmlEvents.Input.Archives;
using XmlEvents.Input.Archives.Members;

namespace XmlEvents.Input.Documents;

/// <summary>
/// The documents in a source: the wanted members of an archive and of those inside it, or else the source itself. One
/// that <see cref="XmlSource.IsLent"/> must be read before the walk moves on or is disposed. A member that
/// cannot be had, or a nested archive that is damaged, is a document that fails when it is read.
/// </summary>
internal sealed class DocumentWalk(XmlSource source, string? pattern, ScannerOptions options, ReadMode mode)
    : IDisposable
{
    private readonly MemberPattern _pattern = MemberPattern.Of(pattern);
    private readonly ExpansionBudget _budget = new(options.Limits);
    private readonly Stack<Level> _open = [];
    private readonly PassedMembers _passed = new();
    private IDisposable? _held;
    private bool _hasStarted;
    private bool _hasFound;

    /// <summary>The next document, or null after the last. It is not to be called after an exception.</summary>
    /// <exception cref="XmlScanException">
    /// The archive is cut, damaged, past a limit, or has no wanted member.
    /// </exception>
    public async ValueTask<XmlSource?> NextAsync()
    {
        mode.Cancellation.ThrowIfCancellationRequested();
        _held?.Dispose();
        _held = null;
        try
        {
            XmlSource? document = _hasStarted ? null : await EnterAsync(source, _pattern).ConfigureAwait(false);
            _hasStarted = true;
            while (document is null && _open.TryPeek(out Level? level))
            {
                mode.Cancellation.ThrowIfCancellationRequested();
                document = await StepAsync(level).ConfigureAwait(false);
            }

            _hasFound |= document is not null;
            return _hasFound ? document : throw _passed.NothingMatches(_pattern);
        }
        catch (Fault fault)
        {
            Dispose();
            throw fault.At(source.Name);
        }
    }

    public void Dispose()
    {
        _held?.Dispose();
        while (_open.TryPop(out Level? level))
        {
            level.Dispose();
        }
    }

    private static string TwoNames(ArchiveMember member) =>
        $"the member is named {SafeText.Quote(member.Path, 200)} in the directory, "
        + $"and {SafeText.Quote(member.OtherPath!, 200)} in its own header";

    /// <summary>Goes into an archive, or returns the document that it is instead.</summary>
    private async ValueTask<XmlSource?> EnterAsync(XmlSource candidate, MemberPattern wanted)
    {
        var probe = new ArchiveProbe(options, _budget, mode);
        Probed probed = await probe.ProbeAsync(candidate, isOutermost: _open.Count == 0).ConfigureAwait(false);
        _held = probed.Held;
        if (probed.Archive is { } archive)
        {
            _open.Push(new(archive, candidate.Name, wanted));
        }

        return _open.Count > ScanLimits.DeepestArchive ? throw ScanLimits.ArchivesTooDeep() : probed.Document;
    }

    /// <summary>Takes one member of the innermost archive. Null if that gave no document.</summary>
    private async ValueTask<XmlSource?> StepAsync(Level level)
    {
        ArchiveMember? member;
        try
        {
            member = await level.NextAsync(mode).ConfigureAwait(false);
        }
        catch (Fault fault) when (_open.Count > 1 && !_budget.IsSpent)
        {
            _open.Pop().Dispose();
            return XmlSource.FailedMember(level.Name, fault);
        }

        if (member is null)
        {
            _open.Pop().Dispose();
            return null;
        }

        string name = $"{level.Name}!/{member.Path}";
        MemberPattern? within = level.Pattern.Within(member.Path);
        if (within is null && !level.Pattern.Selects(member.Path))
        {
            if (
                member.OtherPath is { } other
                && (level.Pattern.Selects(other) || level.Pattern.Within(other) is not null)
            )
            {
                return XmlSource.FailedMember($"{level.Name}!/{other}", ArchiveFaults.Damaged("zip", TwoNames(member)));
            }

            _passed.Add(name[(source.Name.Length + 2)..]);
            return null;
        }

        // Some archivers write the two copies of a name in different code pages.
        if (member.OtherPath is not null && Ascii.IsValid(member.OtherPath + member.Path))
        {
            new ScanContext(options, name).Warn(
                XmlErrorCode.Deviation,
                $"The zip archive may be damaged: {TwoNames(member)}."
            );
        }

        if (member.IsLink)
        {
            new ScanContext(options, name).Warn(XmlErrorCode.Unchecked, "The member is a link, and was passed over.");
            return null;
        }

        try
        {
            XmlSource document = await level.TakeAsync(member, name, mode).ConfigureAwait(false);
            return within is null ? document : await EnterAsync(document, within).ConfigureAwait(false);
        }
        catch (Fault fault) when (!_budget.IsSpent && _open.Count <= ScanLimits.DeepestArchive)
        {
            return XmlSource.FailedMember(name, fault);
        }
    }

    /// <summary>An open archive, and the member that it has lent.</summary>
    private sealed class Level(OpenArchive archive, string name, MemberPattern pattern) : IDisposable
    {
        private MemberLoan? _loan;

        public string Name => name;

        public MemberPattern Pattern => pattern;

        public async ValueTask<ArchiveMember?> NextAsync(ReadMode mode)
        {
            if (_loan is not null)
            {
                await _loan.EndAsync().ConfigureAwait(false);
                _loan = null;
            }

            return await archive.NextAsync(mode).ConfigureAwait(false);
        }

        public async ValueTask<XmlSource> TakeAsync(ArchiveMember member, string memberName, ReadMode mode)
        {
            if (member.IsStored)
            {
                return XmlSource.Member(memberName, member, archive.Files, isLent: false);
            }

            if (member is { Length: <= CopiedMember.Largest, MayBeLonger: false })
            {
                byte[] copy = await CopiedMember.CopyAsync(member, mode).ConfigureAwait(false);
                member = member with { Open = reading => new(new CopiedMember(copy, reading)) };
                return XmlSource.Member(memberName, member, archive.Files, isLent: false);
            }

            _loan = new(await member.Open(mode).ConfigureAwait(false), mode);
            return XmlSource.Member(memberName, member with { Open = _loan.OpenAsync }, archive.Files, isLent: true);
        }

        public void Dispose()
        {
            _loan?.Dispose();
            archive.Dispose();
        }
    }
}
