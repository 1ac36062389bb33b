namespace XmlEvents.Input.Archives.Members;

/// <summary>The errors that all kinds of archive share.</summary>
internal static class ArchiveFaults
{
    public static Fault Cut(string format, string cause) =>
        new(XmlErrorCode.Truncated, $"The {format} archive is truncated: {cause}. Fetch or copy the file again.");

    public static Fault Damaged(string format, string cause, Exception? inner = null) =>
        new(
            XmlErrorCode.BadCompression,
            $"The {format} archive is damaged: {cause}. Fetch or copy the file again.",
            inner
        );

    public static Fault Unsupported(string what) =>
        new(XmlErrorCode.BadCompression, $"{what}, which is not supported. Unpack it with another tool.");
}
