namespace XmlEvents.Input.Sources;

/// <summary>
/// Undoes one compression. It reports bad data as a <see cref="PackedDataException"/>, lets the exceptions of its
/// source pass, and leaves that source open.
/// </summary>
internal interface IUnpacker : IDisposable
{
    /// <summary>Reads at least one byte into a buffer that is not empty, or returns 0 at the end.</summary>
    ValueTask<int> ReadAsync(Memory<byte> buffer);
}
