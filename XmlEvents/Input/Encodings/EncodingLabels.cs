using System.Text;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Encodings;

/// <summary>All that names an input's encoding. Each name may be missing, and they may disagree.</summary>
internal sealed record EncodingLabels
{
    public const string ForceOption = "ForceEncoding option (--force-encoding)";

    /// <summary>What the first bytes show.</summary>
    public Encoding? Shown { get; init; }

    public string? Forced { get; init; }

    public string? Charset { get; init; }

    /// <inheritdoc cref="ByteSource.CharsetYields"/>
    public bool CharsetYields { get; init; }

    public string? Declared { get; init; }

    /// <summary>The caller's choice for input that names none.</summary>
    public string? Option { get; init; }

    /// <summary>Whether it is a document, the only input that an encoding can be forced on.</summary>
    public bool IsDocument { get; init; }

    /// <summary>
    /// Whether the first bytes leave no choice. UTF-8's mark is only a label, and can be overruled; the zero bytes of
    /// UTF-16 and UTF-32 are the text itself.
    /// </summary>
    public bool AreSettledByBytes => Shown is not null && (string.IsNullOrEmpty(Forced) || IsWide);

    /// <summary>Whether no label says that markup is written otherwise than in ASCII.</summary>
    public bool AllowAscii =>
        InOrder()
            .All(each => EncodingNames.Find(each.Label) is not { } named || EncodingDetector.MayBeIn(named, "<"u8));

    private bool IsWide => Shown is not null && EncodingNames.UnitSize(Shown) > 1;

    /// <summary>Chooses the encoding. A label that the bytes contradict is passed over.</summary>
    public InputEncoding Choose(ReadOnlySpan<byte> head, Action<string> onContradiction)
    {
        if (AreSettledByBytes)
        {
            bool isForced = Forced is [_, ..] && EncodingDetector.Agrees(Shown!, Forced);
            return Chosen(Shown!, isForced ? InputEncoding.Origin.Forced : InputEncoding.Origin.Bytes);
        }

        foreach ((string label, InputEncoding.Origin origin) in InOrder())
        {
            Encoding encoding = EncodingNames.Find(label) ?? throw Unknown(origin, label);
            if (EncodingDetector.MayBeIn(encoding, head))
            {
                return Chosen(encoding, origin) with { Table = CodeTable.For(encoding, label) };
            }

            onContradiction($"{Names(origin, label)}, but the bytes are plainly not in it.");
        }

        return Chosen(Encoding.UTF8, InputEncoding.Origin.Default);
    }

    /// <summary>The warning for an option that overruled a label or lost to one; null if they agree.</summary>
    public string? DescribeOverruling(InputEncoding chosen)
    {
        bool isForced = chosen.ChosenBy == InputEncoding.Origin.Forced;
        foreach ((string label, InputEncoding.Origin origin) in InOrder())
        {
            bool isOption = origin == (Forced is [_, ..] ? InputEncoding.Origin.Forced : InputEncoding.Origin.Option);
            bool isLabel = origin is not (InputEncoding.Origin.Forced or InputEncoding.Origin.Option);
            if (!IsDocument || !(isForced ? isLabel : isOption) || EncodingDetector.Agrees(chosen.Encoding, label))
            {
                continue;
            }

            string actual = chosen.Encoding.WebName;
            string lost = $"{Names(origin, label)}, but the input was read as {actual}";
            return chosen.ChosenBy switch
            {
                InputEncoding.Origin.Forced => $"{lost}, as the {ForceOption} says.",
                InputEncoding.Origin.Bytes when IsWide => $"{lost}, which its bytes plainly are.",
                _ when origin == InputEncoding.Origin.Forced || chosen.ChosenBy == InputEncoding.Origin.Default => null,
                _ => $"{lost}. {Names(chosen.ChosenBy, actual)}, and only the {ForceOption} overrules that.",
            };
        }

        return null;
    }

    /// <summary>The warning for a server's charset that overruled the declaration; null if they agree.</summary>
    public string? DescribeCharsetOverruling(InputEncoding chosen)
    {
        if (
            chosen.ChosenBy != InputEncoding.Origin.Charset
            || CharsetYields
            || Declared is not [_, ..]
            || EncodingDetector.Agrees(chosen.Encoding, Declared)
            || (chosen.IsUtf8 && EncodingDetector.Agrees(Encoding.ASCII, Declared))
        )
        {
            return null;
        }

        return $"{Names(InputEncoding.Origin.Declaration, Declared)}, but the input was read as "
            + $"{SafeText.Quote(Charset!)}, which the server names."
            + (IsDocument ? $" If the server is wrong, use the {ForceOption}." : "");
    }

    private static string Names(InputEncoding.Origin origin, string label) =>
        origin switch
        {
            InputEncoding.Origin.Forced => $"The {ForceOption}",
            InputEncoding.Origin.Bytes => "The byte order mark",
            InputEncoding.Origin.Charset => "The server",
            InputEncoding.Origin.Declaration => "The declaration",
            _ => "The Encoding option (--encoding)",
        } + $" names the encoding {SafeText.Quote(label)}";

    private IEnumerable<(string Label, InputEncoding.Origin Origin)> InOrder() =>
        new (string Label, InputEncoding.Origin Origin)[]
        {
            (Forced ?? "", InputEncoding.Origin.Forced),
            (Shown?.WebName ?? "", InputEncoding.Origin.Bytes),
            (CharsetYields ? "" : Charset ?? "", InputEncoding.Origin.Charset),
            (Declared ?? "", InputEncoding.Origin.Declaration),
            (CharsetYields ? Charset ?? "" : "", InputEncoding.Origin.Charset),
            (Option ?? "", InputEncoding.Origin.Option),
        }.Where(each => each.Label.Length > 0);

    private InputEncoding Chosen(Encoding encoding, InputEncoding.Origin origin) =>
        new(encoding, origin) { CanBeForced = IsDocument && !IsWide };

    private Fault Unknown(InputEncoding.Origin origin, string label) =>
        new(
            XmlErrorCode.BadEncoding,
            $"{Names(origin, label)}, which .NET does not have. "
                + (
                    IsDocument && origin is InputEncoding.Origin.Charset or InputEncoding.Origin.Declaration
                        ? $"Name the real one with the {ForceOption}, "
                        : "Correct the name, "
                )
                + "or convert the input to UTF-8."
        );
}
