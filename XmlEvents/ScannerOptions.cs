using Microsoft.Extensions.FileProviders;
using Microsoft.Extensions.Logging;

namespace XmlEvents;

/// <summary>How a document is read: the callbacks and settings of xmerl_eventp, and those of the input layer.</summary>
public sealed record ScannerOptions
{
    internal static ScannerOptions Default { get; } = new();

    /// <summary>
    /// Asked for more input when the source ends. It returns the next bytes, an empty array to be asked again, or null
    /// for the end. No result depends on where the chunks are cut.
    /// </summary>
    public Func<ScanContext, byte[]?>? Continuation { get; init; }

    /// <summary>
    /// The async form of <see cref="Continuation"/>. With both set, async calls use this one and blocking calls the
    /// other.
    /// </summary>
    public Func<ScanContext, ValueTask<byte[]?>>? ContinuationAsync { get; init; }

    /// <summary>Told when the document and each of its nodes start and end.</summary>
    public Action<ScanEvent, ScanContext>? Event { get; init; }

    /// <summary>Gets each finished node, children first, and returns its replacement, or null to drop it.</summary>
    public Func<Node, ScanContext, Node?>? Hook { get; init; }

    /// <summary>
    /// Decides what joins the parent, by adding to the node's siblings or not. One that adds nothing gives flat memory.
    /// </summary>
    public Action<Node, SiblingList, ScanContext>? Accumulate { get; init; }

    /// <summary>
    /// Maps external DTDs, entities and schemas to local files. It comes before <see cref="Fetch"/> and
    /// <see cref="FetchPath"/>, and the document may load whatever it gives.
    /// </summary>
    public XmlCatalog? Catalog { get; init; }

    /// <summary>
    /// Asked for every external DTD, entity and schema that <see cref="Catalog"/> does not have. It is the only way to
    /// the network; see <c>HttpFetcher</c>.
    /// </summary>
    public Func<FetchRequest, ScanContext, FetchResult>? Fetch { get; init; }

    /// <summary>Called once after a complete parse and its validation; not after an error or an early stop.</summary>
    public Action<ScanContext>? Close { get; init; }

    /// <summary>
    /// Receives the entities and notations that the DTD declares, and supplies entities that it does not.
    /// </summary>
    public RuleStore? Rules { get; init; }

    /// <summary>The first value of <see cref="ScanContext.UserState"/>.</summary>
    public object? UserState { get; init; }

    /// <summary>
    /// Folders searched, in order, for the last segment of an external identifier. The document may load anything under
    /// them.
    /// </summary>
    public IReadOnlyList<string> FetchPath
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>
    /// Searched like <see cref="FetchPath"/>, after it, for resources that are embedded or kept elsewhere.
    /// </summary>
    public IReadOnlyList<IFileProvider> FileProviders
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Whether runs of whitespace in text become one space. The default keeps them.</summary>
    public Space Space { get; init; }

    /// <summary>The number of the input's first line, for XML cut out of a larger file. The default is 1.</summary>
    public long Line
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            field = value;
        }
    } = 1;

    /// <summary>Whether an undeclared prefix is an error. Off by default; schema validation turns it on.</summary>
    public bool NamespaceConformant { get; init; }

    /// <summary>
    /// What the document is validated against. The default is nothing; the DTD still supplies entities.
    /// </summary>
    public ValidationMode Validation { get; init; }

    /// <summary>
    /// The schemas for <see cref="ValidationMode.Schema"/>, as paths or addresses. They replace the root's own hints.
    /// </summary>
    public IReadOnlyList<string> SchemaLocations
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Keeps warnings and errors from <see cref="Logger"/>. They are still returned or thrown.</summary>
    public bool Quiet { get; init; }

    /// <summary>
    /// The DTD for a document that names none. A document without a DOCTYPE gets it only under
    /// <see cref="ValidationMode.Dtd"/>.
    /// </summary>
    public string? DoctypeDtd { get; init; }

    /// <summary>
    /// The folder or address that relative identifiers start from; by default the document's own. The document may load
    /// anything under a folder given here.
    /// </summary>
    public string? XmlBase { get; init; }

    /// <summary>
    /// The encoding of input that has no byte order mark, HTTP charset or declared encoding. The default is UTF-8.
    /// </summary>
    public string? Encoding { get; init; }

    /// <summary>
    /// The document's encoding, whatever its declaration, its HTTP charset or a UTF-8 byte order mark says; overruling
    /// one gives a warning. Bytes that are plainly UTF-16 or UTF-32 are still read as that, and DTDs, entities and
    /// schemas keep their own encodings.
    /// </summary>
    public string? ForceEncoding { get; init; }

    /// <summary>
    /// Passes over the DOCTYPE, however broken, with a warning. Nothing that it declares or names is read, so a
    /// reference to one of its entities is an error. <see cref="DoctypeDtd"/> still applies, and DTD validation needs
    /// it.
    /// </summary>
    public bool IgnoreDtd { get; init; }

    /// <summary>
    /// Whether <see cref="DomResult.Document"/> is built, with the comments and instructions around the root.
    /// </summary>
    public bool Document { get; init; }

    /// <summary>Whether comments are reported and kept. On by default.</summary>
    public bool Comments { get; init; } = true;

    /// <summary>
    /// Whether elements get the attributes for which the DTD or the schema has a default. Off by default.
    /// </summary>
    public bool DefaultAttributes { get; init; }

    /// <summary>
    /// Stops at the root's end tag and leaves what follows in <see cref="ScanResult.Rest"/>. Otherwise content there is
    /// an error.
    /// </summary>
    public bool StopAfterRoot { get; init; }

    /// <summary>
    /// Refuses the harmless deviations that are otherwise read with a warning, such as blank lines before the
    /// declaration.
    /// </summary>
    public bool Strict { get; init; }

    /// <summary>
    /// Drops characters that XML forbids, reads HTML entities and bare ampersands, joins a surrogate pair that is
    /// written as two references, replaces a stray byte by U+FFFD, and drops a script's words outside the root.
    /// Repairs are counted in the warnings.
    /// </summary>
    public bool Repair { get; init; }

    /// <summary>
    /// How many threads may parse one document for a handler, a fold or a tree. Callbacks run in order on the calling
    /// thread either way. By default a file, a string or a seekable stream of a megabyte or more uses every core, and
    /// any other source starts no thread. <see cref="Rules"/>, <see cref="StopAfterRoot"/>, a continuation,
    /// and a DTD with external entities or default namespaces keep a scan on one thread.
    /// </summary>
    public int? Threads
    {
        get;
        init => field = value is { } count ? ScanLimits.Positive(count) : null;
    }

    /// <summary>
    /// Whether the usual input takes the plain lane, a faster parser that leaves all that is unusual or wrong to
    /// XmlReader. On by default. Off, XmlReader reads every byte, and every result is the same.
    /// </summary>
    public bool PlainLane { get; init; } = true;

    /// <summary>Bounds on depth, sizes, names and entity expansion.</summary>
    public ScanLimits Limits { get; init; } = new();

    /// <summary>Compression formats to recognise besides gzip.</summary>
    public IReadOnlyList<Decompressor> Decompressors
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Receives warnings, and the error that ends a scan.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>Told how much of the source was read, about once a megabyte and at its end.</summary>
    public IProgress<ScanProgress>? Progress { get; init; }

    /// <summary>
    /// Catalogs that were set up for the machine, not for this job. They only supply what cannot be had locally without
    /// them.
    /// </summary>
    internal XmlCatalog? AmbientCatalog { get; init; }

    /// <summary>Told the path of each local DTD, entity, schema or further catalog, before it is read.</summary>
    internal Action<string>? LoadingFile { get; init; }

    /// <summary>About how many bytes a worker gets at a time, if not what suits the scan.</summary>
    internal int? BatchSize { get; init; }

    /// <summary>Whether the entry point refuses <see cref="Repair"/>, so that no message may name it.</summary>
    internal bool CannotRepair { get; init; }

    internal bool SuggestsRepair => !Repair && !CannotRepair;

    internal bool HasNodeCallbacks => Event is not null || Hook is not null || Accumulate is not null;

    internal static void RefuseIgnoredDtd(bool ignoresDtd, ValidationMode? validation, string? doctypeDtd) =>
        Refuse(
            ignoresDtd && validation == ValidationMode.Dtd && doctypeDtd is null,
            "IgnoreDtd (--ignore-dtd)",
            "DTD validation would have no DTD. Name one with DoctypeDtd (--dtd)."
        );

    /// <summary>Refuses, by name, an option that an entry point cannot honour.</summary>
    internal static void Refuse(bool isSet, string option, string reason)
    {
        if (isSet)
        {
            throw new ArgumentException($"The option {option} cannot be used here: {reason}");
        }
    }
}
