namespace XmlEvents.Input.Sources;

/// <summary>
/// One stage of input. It waits as its <see cref="ReadMode"/> says, reports trouble as a <see cref="Fault"/>, and
/// disposes the stage below it.
/// </summary>
internal abstract class ByteSource : IDisposable
{
    /// <summary>How many bytes there are in all, if that is known.</summary>
    public virtual long? Length => null;

    /// <summary>The encoding that the transport names, such as an HTTP charset.</summary>
    public virtual string? Charset => null;

    /// <summary>Whether a declaration in the input overrules <see cref="Charset"/>.</summary>
    public virtual bool CharsetYields => false;

    /// <summary>A value that changes whenever the content does, such as a strong ETag.</summary>
    public virtual string? Validator => null;

    /// <summary>Where the bytes really come from, if a redirect led elsewhere.</summary>
    public virtual Uri? Location => null;

    /// <summary>
    /// Reads at least one byte, or returns 0 at the end. It returns what is there and does not wait to fill the buffer.
    /// </summary>
    public abstract ValueTask<int> ReadAsync(Memory<byte> buffer);

    /// <summary>Skips bytes without reading them, if the stage can. Past the end, later reads return 0.</summary>
    public virtual ValueTask<bool> TrySkipAsync(long count) => new(false);

    public abstract void Dispose();
}
