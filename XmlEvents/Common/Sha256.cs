using System.Security.Cryptography;

namespace XmlEvents.Common;

/// <summary>One SHA-256 hash. It is the platform's, unless that would need a missing OpenSSL.</summary>
internal sealed class Sha256 : IDisposable
{
    private readonly IncrementalHash? _platform;
    private readonly PortableSha256? _portable;

    public Sha256()
    {
        if (OpenSsl.IsMissing)
        {
            _portable = new();
        }
        else
        {
            _platform = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        }
    }

    public static byte[] Of(ReadOnlySpan<byte> bytes)
    {
        using var hash = new Sha256();
        hash.Append(bytes);
        return hash.Finish();
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        _platform?.AppendData(bytes);
        _portable?.Append(bytes);
    }

    /// <summary>The hash of all that was appended. It may be asked for once.</summary>
    public byte[] Finish() => _platform?.GetHashAndReset() ?? _portable!.Finish();

    public void Dispose() => _platform?.Dispose();
}
