using System.Runtime.InteropServices;

namespace XmlEvents.Common;

/// <summary>On Linux, .NET takes its hashes and TLS from OpenSSL, and aborts the process if there is none.</summary>
internal static class OpenSsl
{
    public static bool IsMissing { get; } = OperatingSystem.IsLinux() && !CanLoad();

    private static bool CanLoad()
    {
        try
        {
            return IsAvailable() != 0;
        }
        catch (Exception e) when (e is DllNotFoundException or EntryPointNotFoundException)
        {
            // This runtime cannot be asked, so nothing is refused.
            return true;
        }
    }

    // The runtime's own search for the library, which only answers.
    [DllImport("libSystem.Security.Cryptography.Native.OpenSsl", EntryPoint = "CryptoNative_OpenSslAvailable")]
    private static extern int IsAvailable();
}
