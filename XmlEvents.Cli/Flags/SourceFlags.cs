using System.CommandLine;

namespace XmlEvents.Cli;

/// <summary>The sources that a command line names, and the flags that say how to get at them.</summary>
internal sealed class SourceFlags
{
    private const string Packing = "It may be compressed, or be a zip or a tar.";

    private readonly Argument<string[]> _names;
    private readonly Option<string?> _entry = Flag.Text(
        "--entry",
        "GLOB",
        "The members to read from a zip or a tar (default: those that end in .xml, compressed or not)."
    );

    private SourceFlags(string name, ArgumentArity arity, string description)
    {
        _names = new(name)
        {
            Arity = arity,
            Description = description,
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
        };
        _names.Validators.Add(result =>
        {
            if (
                result.Tokens.FirstOrDefault(token => token.Value is ['-', _, ..] && !Path.Exists(token.Value)) is
                { } flag
            )
            {
                result.AddError($"There is no option '{flag.Value}'.");
            }
        });
    }

    /// <param name="isOptional">Whether standard input is read if nothing is named.</param>
    public static SourceFlags ForOne(bool isOptional = false) =>
        new(
            "SOURCE",
            isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
            $"A file, '-' for standard input{(isOptional ? " (the default)" : "")}, or an http(s) address. {Packing}"
        );

    /// <param name="name">What the help calls each.</param>
    /// <param name="isOptional">Whether the command has another way to name sources.</param>
    public static SourceFlags ForMany(string name = "SOURCE", bool isOptional = false) =>
        new(
            name,
            isOptional ? ArgumentArity.ZeroOrMore : ArgumentArity.OneOrMore,
            $"A file, a folder, a glob, '-' for standard input, or an http(s) address. {Packing}"
        );

    public void AddTo(Command command)
    {
        command.Add(_names);
        command.AddAll([_entry, .. HttpFlags.Options]);
    }

    /// <summary>The arguments as they were written.</summary>
    public string[] Names(ParseResult parsed) => parsed.GetValue(_names) ?? [];

    /// <summary>The glob of the members that are wanted, or null for the XML files.</summary>
    public string? Entry(ParseResult parsed) => parsed.GetValue(_entry);

    /// <summary>The one source, which is added to the claims.</summary>
    public OneDocument One(ParseResult parsed, FileClaims claims)
    {
        string name = Names(parsed) is [var only] ? only : "-";
        SourceName.Claim(name, claims);
        return new(Opener(parsed)(name), Entry(parsed), SourceName.IsLive(name));
    }

    public SourceList Many(ParseResult parsed, FileClaims claims, string? list = null) =>
        new(Names(parsed), list, Opener(parsed), claims);

    /// <summary>What makes a source of a path, '-' or an address. That opens nothing yet.</summary>
    private static Func<string, XmlSource> Opener(ParseResult parsed)
    {
        // Making them loads the network's libraries, which a job of files should not wait for.
        var http = new Lazy<HttpSourceOptions>(() => HttpFlags.ForSources(parsed));
        return source => Open(source, http);
    }

    private static XmlSource Open(string source, Lazy<HttpSourceOptions> http)
    {
        if (source == "-")
        {
            return XmlSource.FromStream(StandardStream.OpenInput(), "<stdin>");
        }

        if (!SourceName.IsAddress(source))
        {
            return SourceName.EncodingFault(source) is { } fault
                ? FoundSource.Failing(source, fault)
                : XmlSource.FromFile(source);
        }

        // The text is not repeated, since it may hold a password.
        return
            Uri.TryCreate(source, UriKind.Absolute, out Uri? address)
            && (address.IsFile || address.Scheme is "http" or "https")
            ? XmlSource.FromUri(address, http.Value)
            : throw new UsageException(
                "SOURCE is no valid http(s) address. In a user name or a password, "
                    + "write characters such as '/', '#' and '@' as %2F, %23 and %40."
            );
    }
}
