namespace XmlEvents.Cli;

/// <summary>Whoever read the output has gone, as <c>head</c> does.</summary>
internal sealed class OutputClosedException : Exception;

/// <summary>Gives one form to the many ways in which .NET says that a file cannot be written.</summary>
internal static class WriteFailure
{
    public const string InUse = "another run is writing it.";

    /// <summary>Whether a call that writes was refused by the system. EFBIG comes as a bad argument.</summary>
    public static bool Is(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static IOException Of(string name, Exception cause) =>
        new($"The output cannot be written: {name}: {Reason(cause)}", cause);

    /// <summary>Runs a step, and has its failure name the output.</summary>
    public static T Naming<T>(string name, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception e) when (Is(e))
        {
            throw Of(name, e);
        }
    }

    /// <inheritdoc cref="Naming{T}"/>
    public static void Naming(string name, Action step) => Naming(name, () =>
        {
            step();
            return true;
        });

    public static string Reason(Exception cause) =>
        cause switch
        {
            ArgumentOutOfRangeException => "it has reached the limit on the size of a file.",
            DirectoryNotFoundException => "its folder does not exist.",
            UnauthorizedAccessException => "there is no permission to write it, or in its folder.",
            IOException error when IsInUse(error) => InUse,
            _ => cause.Message,
        };

    private static bool IsInUse(IOException error) =>
        OperatingSystem.IsWindows() ? Windows.IsInUse(error) : error.HResult == Unix.WouldBlock;
}
