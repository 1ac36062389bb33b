using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Archives.Tar;
using XmlEvents.Input.Archives.Zip;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives;

/// <summary>Opens a source that starts as an archive does, and arranges for its members to find each other.</summary>
/// <param name="source">The archive.</param>
/// <param name="layers">The compressions around it, from the outermost on.</param>
/// <param name="stored">Its bytes, if they can be read again.</param>
/// <param name="options">The formats, the limits and the logger.</param>
/// <param name="budget">The walk's.</param>
internal sealed class ArchiveOpener(
    XmlSource source,
    Decompressor[] layers,
    ArchiveBytes? stored,
    ScannerOptions options,
    ExpansionBudget budget
)
{
    private Uri? Location => source.Location ?? source.Siblings?.Location;

    // A member is not read twice to get at its end.
    private ArchiveBytes? InPlace => layers.Length > 0 || source.IsMember ? null : stored;

    /// <summary>Null if it is no archive after all. Otherwise <paramref name="packed"/> is taken over.</summary>
    public async ValueTask<OpenArchive?> OpenAsync(InputKind kind, ByteSource packed, ReadMode mode)
    {
        if (kind == InputKind.Tar)
        {
            return await OpenTarAsync(packed, mode).ConfigureAwait(false);
        }

        if (kind == InputKind.Unknown)
        {
            if (
                InPlace is not { } whole
                || await ZipDirectory.FindPrefixedAsync(whole, mode).ConfigureAwait(false) is not { } end
            )
            {
                return null;
            }

            packed.Dispose();
            return await OpenZipAsync(whole, end, mode).ConfigureAwait(false);
        }

        using ByteSource plain = Unpack(packed, budget, mode);
        ArchiveBytes bytes = InPlace ?? await ZipSpool.FillAsync(plain, mode).ConfigureAwait(false);
        try
        {
            ZipDirectory directory = await ZipDirectory.ReadAsync(bytes, mode).ConfigureAwait(false);
            if (directory.FollowsMarkup)
            {
                Warn("The input has markup before a zip archive. Only the archive is read.");
            }

            return await OpenZipAsync(bytes, directory, mode).ConfigureAwait(false);
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    private async ValueTask<OpenArchive> OpenTarAsync(ByteSource packed, ReadMode mode)
    {
        if (stored is SharedStreamBytes)
        {
            // The search for a member's DTD moves the caller's stream too, so the walk needs a position of its own.
            packed = await stored.OpenAtAsync(0, mode).ConfigureAwait(false);
        }

        var tar = new TarArchive(Unpack(packed, budget, mode), Warn);
        return stored is null
            ? OpenArchive.ReadOnce(tar, source.Name, Location, options.Limits)
            : new(tar, new(source.Name, Location, GatherAsync));

        ValueTask<KeptMembers> GatherAsync(Func<string, bool> isWanted, ReadMode reading) =>
            KeptMembers.GatherAsync(
                async () =>
                {
                    ByteSource again = await stored.OpenAtAsync(0, reading).ConfigureAwait(false);
                    return new TarArchive(Unpack(again, NewBudget(stored), reading), warn: _ => { });
                },
                isWanted,
                options.Limits,
                reading
            );
    }

    private async ValueTask<OpenArchive> OpenZipAsync(ArchiveBytes bytes, ZipDirectory directory, ReadMode mode)
    {
        var zip = new ZipReader(bytes, directory, options, budget, mode) { OwnsBytes = true };
        if (bytes.IsStored)
        {
            return new(zip, new(source.Name, Location, GatherAsync));
        }

        // A temporary file goes with the walk, and members may be read after that.
        KeptMembers kept = await GatherAsync(DeclarationFile.IsNamed, mode).ConfigureAwait(false);
        var others = new KeptMembers(Room: 0)
        {
            Gap = "Only the DTDs and schemas of a large zip that cannot seek are kept. Save it as a file of its own.",
        };
        return new(zip, new(source.Name, Location, kept, others));

        ValueTask<KeptMembers> GatherAsync(Func<string, bool> isWanted, ReadMode reading) =>
            KeptMembers.GatherAsync(
                () => new(new ZipReader(bytes, directory, options, NewBudget(bytes), reading)),
                isWanted,
                options.Limits,
                reading
            );
    }

    private ByteSource Unpack(ByteSource packed, ExpansionBudget payer, ReadMode mode) =>
        layers.Aggregate(packed, (below, format) =>
            new CountedSource(new DecompressedSource(below, format, mode), payer.Spend)
        );

    /// <summary>A second reading has the same limit as the first, and does not count against it.</summary>
    private ExpansionBudget NewBudget(ArchiveBytes bytes)
    {
        var fresh = new ExpansionBudget(options.Limits);
        fresh.Earn(bytes.Length);
        return fresh;
    }

    private void Warn(string message) => new ScanContext(options, source.Name).Warn(XmlErrorCode.Unchecked, message);
}
