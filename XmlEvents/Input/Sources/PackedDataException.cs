namespace XmlEvents.Input.Sources;

/// <summary>What is wrong with compressed data, from code that need not know the format's name.</summary>
internal sealed class PackedDataException : Exception
{
    private readonly XmlErrorCode _code;

    private PackedDataException(XmlErrorCode code, string message, Exception? cause)
        : base(message, cause) => _code = code;

    public bool IsTruncation => _code == XmlErrorCode.Truncated;

    public static PackedDataException Truncated(Exception? cause = null) =>
        new(
            XmlErrorCode.Truncated,
            "is truncated: it ends before its last block or checksum. Fetch or copy the file again.",
            cause
        );

    public static PackedDataException Damaged(string why, Exception? cause = null) =>
        new(XmlErrorCode.BadCompression, $"is damaged: {why.TrimEnd('.')}. Fetch or copy the file again.", cause);

    /// <summary>The data may be sound, but its writer chose something that is not read.</summary>
    public static PackedDataException Unsupported(string why, Exception? cause = null) =>
        new(XmlErrorCode.BadCompression, $"cannot be read: {why.TrimEnd('.')}.", cause);

    public Fault In(Decompressor format) => new(_code, $"The {format.Name} data {Message}", InnerException);
}
