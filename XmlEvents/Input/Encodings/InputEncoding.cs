using System.Text;

namespace XmlEvents.Input.Encodings;

/// <summary>The encoding chosen for an input, and what chose it.</summary>
internal sealed record InputEncoding(Encoding Encoding, InputEncoding.Origin ChosenBy)
{
    public enum Origin
    {
        Default,
        Option,
        Declaration,
        Charset,
        Bytes,
        Forced,
        String,
        Protocol,
    }

    public static InputEncoding Default { get; } = new(Encoding.UTF8, Origin.Default);

    /// <summary>Whether <see cref="ScannerOptions.ForceEncoding"/> could choose another.</summary>
    public bool CanBeForced { get; init; }

    /// <summary>The codes of a code page; null where .NET's own coders serve.</summary>
    public CodeTable? Table { get; init; }

    public bool IsUtf8 => Encoding.CodePage == Encoding.UTF8.CodePage;

    /// <summary>The error for a stream that stops being UTF-8 at the start of <paramref name="invalid"/>.</summary>
    public Fault Refuse(ReadOnlySpan<byte> invalid)
    {
        if (ChosenBy == Origin.String)
        {
            return new(
                XmlErrorCode.BadEncoding,
                "The text holds half of a surrogate pair, which is no character in any encoding."
            );
        }

        if (Table is { IsHongKong: true })
        {
            return new(
                XmlErrorCode.BadEncoding,
                $"Byte 0x{BadByte.Read(invalid):X2} starts no character of Big5 here, and those that Big5-HKSCS adds "
                    + "are not supported. Convert the input to UTF-8."
            );
        }

        string remedy = CanBeForced
            ? $"If that is wrong, name the real one with the {EncodingLabels.ForceOption}."
            : "Correct the label, or convert the file.";
        string advice = ChosenBy switch
        {
            Origin.Default => "the encoding of input that names none. "
                + "Name the real one with the Encoding option (--encoding), for example windows-1252.",
            Origin.Option => "the encoding given by the Encoding option (--encoding). Try another.",
            Origin.Declaration => $"the encoding that the declaration names. {remedy}",
            Origin.Forced => $"the encoding given by the {EncodingLabels.ForceOption}. Try another.",
            Origin.Charset => $"the encoding that the server names. {remedy}",
            Origin.Protocol => "the only encoding of a pushed stream.",
            _ => $"the encoding that the first bytes show. {(CanBeForced ? remedy : "The file is damaged.")}",
        };
        return new(
            XmlErrorCode.BadEncoding,
            $"Byte 0x{BadByte.Read(invalid):X2} is not valid here in {Encoding.WebName}, {advice}"
        );
    }
}
