using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Members;

/// <summary>Tells how many bytes pass.</summary>
internal sealed class CountedSource(ByteSource source, Action<long> count) : ByteSource
{
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        int read = await source.ReadAsync(buffer).ConfigureAwait(false);
        count(read);
        return read;
    }

    public override void Dispose() => source.Dispose();
}
