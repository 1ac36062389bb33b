using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Microsoft.Extensions.FileProviders.Physical;
using XmlEvents.Input.Archives.Members;

namespace XmlEvents.Input.Fetching;

/// <summary>
/// Loads the external resources of one scan, each once, through the catalogs, the callback and the rules. Any thread
/// may call it.
/// </summary>
internal sealed class Fetcher
{
    private readonly ScanContext _context;
    private readonly ResourceLocator _locator;
    private readonly Dictionary<Lookup, (Resource? Loaded, Fault? Failure)> _answers = [];

    /// <param name="context">The scan that the resources are for.</param>
    /// <param name="documentAddress">Where the document came from; null for a string or a stream.</param>
    /// <param name="source">The document, which may be a member of an archive.</param>
    public Fetcher(ScanContext context, Uri? documentAddress, XmlSource? source = null)
    {
        _context = context;
        _locator = new(context.Options, source?.Siblings, context.CancellationToken);
        Uri? baseAddress = ResourceLocator.BaseAddress(context.Options);
        Document = new(
            context.SourceName,
            baseAddress ?? documentAddress ?? FileUri.FromFolder("."),
            documentAddress is { IsFile: true } ? Trust.LocalDocument : Trust.None
        )
        {
            Member = baseAddress is null ? source?.MemberAddress : null,
        };
    }

    /// <summary>The document, as the one that names a resource.</summary>
    public Resource Document { get; }

    public ScanContext Context => _context;

    /// <summary>
    /// Loads what a document or another resource names. Null means that the callback said to go without.
    /// </summary>
    /// <exception cref="Fault">
    /// It is refused, missing or too large; or its bytes cannot be decoded, and then the fault has its site.
    /// </exception>
    public Resource? Load(FetchKind kind, string systemId, string? publicId, Resource namedBy)
    {
        // A document can redefine the parameter entities of the caller's DTD, and so put an identifier into its mouth.
        if (kind == FetchKind.ParameterEntity && namedBy.Trust == Trust.Caller && !namedBy.Spells(systemId))
        {
            namedBy = namedBy with { Trust = Document.Trust };
        }

        var lookup = Lookup.Of(kind, systemId, publicId, namedBy);
        lock (_answers)
        {
            if (!_answers.TryGetValue(lookup, out (Resource? Loaded, Fault? Failure) answer))
            {
                _answers[lookup] = answer = Answer(lookup, namedBy);
            }

            // A cancelled call has returned while this thread waited, and its callbacks must not run on.
            _context.CancellationToken.ThrowIfCancellationRequested();
            return answer.Failure is { } failure
                ? throw new Fault(
                    failure.Code,
                    $"The {Describe(kind, systemId)} was not loaded: {failure.Message}",
                    failure.InnerException
                )
                : answer.Loaded;
        }
    }

    /// <summary>
    /// Loads a path or an address from the options. A relative path is tried beside the document, then in the working
    /// folder.
    /// </summary>
    /// <inheritdoc cref="Load" path="/exception"/>
    public Resource? LoadNamedByCaller(FetchKind kind, string location)
    {
        // An archive must not replace what the caller named with a file of its own.
        Resource caller = Document with { Trust = Trust.Caller, Member = null };
        bool isBesideDocument =
            caller.Address.IsFile && File.Exists(Path.Combine(new Uri(caller.Address, ".").LocalPath, location));
        string systemId =
            FileUri.AsAddress(location) is not null ? location
            : Path.IsPathRooted(location) || (!isBesideDocument && File.Exists(location))
                ? FileUri.FromPath(location).AbsoluteUri
            : string.Join(
                '/',
                location.Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar).Select(Uri.EscapeDataString)
            );
        return Load(kind, systemId, null, caller);
    }

    /// <summary>The member of the document's archive that a schema hint leads to, if there is one.</summary>
    public MemberAddress? FindHintedMember(string location) =>
        Document.Member?.Resolve(location) is { } member && _locator.HasSchema(member) ? member : null;

    /// <summary>Such as "DTD 'a.dtd'".</summary>
    public static string Describe(FetchKind kind, string systemId) =>
        $"{kind switch { FetchKind.Dtd => "DTD", FetchKind.Schema => "schema", _ => "external entity" }} "
        + $"{SafeText.Quote(SafeText.Identifier(systemId), 200)}";

    private (Resource?, Fault?) Answer(Lookup lookup, Resource namedBy)
    {
        FetchResult result = AskCatalogs(lookup, out XmlProblem? passedOver)
            ?? _context.Options.Fetch?.Invoke(lookup.Request, _context)
            ?? FetchResult.Default;
        if (result == FetchResult.NotFetched || result.Failure is not null)
        {
            return (null, result.Failure);
        }

        try
        {
            return (Read(Locate(lookup, result, namedBy)), null);
        }
        catch (Fault fault) when (fault.Site is null && passedOver is not null && result == FetchResult.Default)
        {
            string place = passedOver.Line > 0 ? $", line {passedOver.Line}" : "";
            string note =
                $"A catalog could not be searched in full: {passedOver.SourceName}{place}: {passedOver.Message}";
            return (null, fault.With($" {note}"));
        }
        catch (Fault fault) when (fault.Site is null)
        {
            return (null, fault);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return (null, new(XmlErrorCode.FetchFailed, e.Message, e));
        }
    }

    /// <summary>Null if the catalogs leave the request to the callback.</summary>
    private FetchResult? AskCatalogs(Lookup lookup, out XmlProblem? passedOver)
    {
        FetchRequest request = lookup.Request;
        ScannerOptions options = _context.Options;
        (string? path, passedOver) = options.Catalog?.Find(request, options.LoadingFile) ?? default;
        if (path is not null)
        {
            return FetchResult.FromFile(path);
        }

        if (options.AmbientCatalog is not { } ambient || _locator.Finds(lookup))
        {
            return null;
        }

        (string? ambientPath, XmlProblem? ambientProblem) = ambient.Find(request, options.LoadingFile);
        passedOver ??= ambientProblem;
        return File.Exists(ambientPath) ? FetchResult.FromFile(ambientPath) : null;
    }

    private Located Locate(Lookup lookup, FetchResult result, Resource namedBy)
    {
        if (result.Path is { } path)
        {
            return ResourceLocator.File(new PhysicalFileInfo(new(path)), Trust.Caller)
                ?? throw new Fault(XmlErrorCode.FetchFailed, $"it was mapped to {path}, and there is no such file.");
        }

        Uri address = result.Address ?? lookup.Request.Address ?? namedBy.Address;
        return result.Open is { } open
            ? new(new(SafeText.Address(address), address, address.IsFile ? namedBy.Trust : Trust.None), open)
            : _locator.Locate(lookup);
    }

    private Resource Read(Located located)
    {
        if (located.Path is { } path)
        {
            _context.Options.LoadingFile?.Invoke(path);
        }

        ScanLimits limits = _context.Options.Limits;
        string name = located.Resource.Name;
        using CleanInput input = CleanInput.OpenResource(
            located.Open(ReadMode.Blocking with { Cancellation = _context.CancellationToken }),
            name,
            _context
        );
        var window = new ByteWindow();
        int count;
        while ((count = ReadMode.Result(input.ReadAsync(window.Reserve(64 << 10)))) > 0)
        {
            window.Commit(count);
            if (window.Length > limits.MaxValueSize)
            {
                throw limits.TooLarge("it");
            }
        }

        if (!Utf8.IsValid(window.Span))
        {
            int valid = 0;
            while (Rune.DecodeFromUtf8(window.Span[valid..], out _, out int length) == OperationStatus.Done)
            {
                valid += length;
            }

            throw input.Encoding.Refuse(window.Span[valid..]).In(new(name, input.Start.After(window.Span[..valid])));
        }

        Resource resource = located.Resource with { Text = Encoding.UTF8.GetString(window.Span), Start = input.Start };
        window.Release();
        return resource;
    }
}
