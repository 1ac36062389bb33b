using XmlEvents.Input.Archives.Members;

namespace XmlEvents.Input.Fetching;

/// <summary>What a member may load from its own archive. The rules are those of a file in a folder.</summary>
/// <param name="files">The archive.</param>
/// <param name="isOpen">Whether it lies in a folder that the caller named, which allows all of its files.</param>
/// <param name="cancellation">Ends the search.</param>
internal sealed class MemberLocator(ArchiveFiles files, bool isOpen, CancellationToken cancellation)
{
    /// <summary>The member, if it is there and may be loaded.</summary>
    public Located? Find(FetchRequest request, MemberAddress address) =>
        Find(request.Kind, address) is { } member
            ? new(new($"{files.Name}!/{member.Path}", request.Address!, Trust.None) { Member = address }, mode =>
                ReadMode.Result(member.Open(mode))
            )
            : null;

    /// <inheritdoc cref="Find(FetchRequest, MemberAddress)"/>
    public ArchiveMember? Find(FetchKind kind, MemberAddress address) =>
        Allows(kind, address)
        && files.Around(address.Path, cancellation).ByPath.GetValueOrDefault(address.Path) is { IsLink: false } member
            ? member
            : null;

    /// <summary>Why it was not found. The message is the end of a sentence.</summary>
    public Fault Explain(FetchKind kind, MemberAddress address)
    {
        if (!Allows(kind, address))
        {
            return new(
                XmlErrorCode.FetchRefused,
                "from its archive, a member may load only .dtd, .ent, .mod and .xsd files, and not as content. "
                    + "To allow it, add the folder of the archive's file to FetchPath (--fetch-path), "
                    + "or map it in a Catalog (--catalog)."
            );
        }

        KeptMembers kept = files.Around(address.Path, cancellation);
        string path = SafeText.Quote(address.Path, 200);
        string cause =
            kept.ByPath.ContainsKey(address.Path) ? $"the member {path} is a link, which is not followed."
            : kept.Gap is null ? $"the archive has no member {path}."
            : $"no member {path} was found. {kept.Gap}";
        return new(
            XmlErrorCode.FetchFailed,
            $"{cause} You can put a copy in a folder of FetchPath (--fetch-path), or map it in a Catalog (--catalog)."
        );
    }

    private bool Allows(FetchKind kind, MemberAddress address) =>
        address.Archive == files.Id && (isOpen || (kind != FetchKind.Entity && DeclarationFile.IsNamed(address.Path)));
}
