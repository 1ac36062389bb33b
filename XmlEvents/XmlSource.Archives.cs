using System.Runtime.CompilerServices;
using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Documents;

namespace XmlEvents;

public sealed partial class XmlSource
{
    /// <summary>
    /// The documents in a zip or a tar, in the archive's order, and in the archives inside it. Each is named as in
    /// <c>a.zip!/d/c.xml</c>. A source that is no archive is its own only entry.
    /// </summary>
    /// <remarks>
    /// The members of a zip that is a file or can seek may be kept, and read on any thread. Read any other entry before
    /// asking for the next. An entry finds its DTD and its schemas in its own archive.
    /// </remarks>
    /// <param name="pattern">
    /// A member's path, or a glob with <c>*</c>, <c>?</c> and <c>**</c>. A glob without '/' matches in every folder.
    /// The default is the files that end in <c>.xml</c>, compressed or not.
    /// </param>
    /// <param name="options">The compression formats that an archive may be in, the limits, and the logger.</param>
    /// <exception cref="XmlScanException">The archive is cut, damaged, past a limit, or has no such member.</exception>
    public IEnumerable<XmlSource> Entries(string? pattern = null, ScannerOptions? options = null)
    {
        using var walk = new DocumentWalk(this, pattern, options ?? ScannerOptions.Default, ReadMode.Blocking);
        while (ReadMode.Result(walk.NextAsync()) is { } document)
        {
            yield return document;
        }
    }

    /// <summary>The same as <see cref="Entries"/>, and never blocks.</summary>
    /// <param name="pattern">A member's path or a glob. The default is the XML files.</param>
    /// <param name="options">The compression formats that an archive may be in, the limits, and the logger.</param>
    /// <param name="cancellationToken">Ends the walk.</param>
    /// <exception cref="XmlScanException">The archive is cut, damaged, past a limit, or has no such member.</exception>
    public async IAsyncEnumerable<XmlSource> EntriesAsync(
        string? pattern = null,
        ScannerOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        using var walk = new DocumentWalk(
            this,
            pattern,
            options ?? ScannerOptions.Default,
            ReadMode.Async(cancellationToken)
        );
        while (await walk.NextAsync().ConfigureAwait(false) is { } document)
        {
            yield return document;
        }
    }

    /// <summary>A member has no location, so outside its archive it may load no more than a stream may.</summary>
    internal static XmlSource Member(string name, ArchiveMember member, ArchiveFiles siblings, bool isLent) =>
        new(name, null, member.Open)
        {
            IsMember = true,
            IsStored = !isLent,
            IsLent = isLent,
            KnownLength = member.Length,
            Siblings = siblings,
            MemberAddress = new(siblings.Id, member.Path),
        };

    internal static XmlSource FailedMember(string name, Fault fault) =>
        new(name, null, _ => throw fault)
        {
            IsMember = true,
            IsStored = true,
            KnownLength = 0,
        };

    /// <summary>A source that fails when it is read, with a problem that was met while looking for it.</summary>
    internal static XmlSource Failed(XmlProblem problem, Exception? cause = null) =>
        new(problem.SourceName, null, _ => throw new Fault(problem.Code, problem.Message, cause)) { IsStored = true };
}
