using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Encodings;
using XmlEvents.Input.Sources;

namespace XmlEvents;

/// <summary>
/// Where a document comes from. Making a source opens nothing, and a file, a string, bytes or an address can be
/// read again and again.
/// </summary>
public sealed partial class XmlSource
{
    private Func<ReadMode, ValueTask<ByteSource>> _open;

    private XmlSource(string name, Uri? location, Func<ReadMode, ValueTask<ByteSource>> open)
    {
        Name = name;
        Location = location;
        _open = open;
    }

    /// <summary>No bytes at all, for input that comes from <see cref="ScannerOptions.Continuation"/> alone.</summary>
    public static XmlSource Empty { get; } = FromStream(Stream.Null, "<continuation>");

    /// <summary>What messages call the source. An address is given without its credentials and query.</summary>
    public string Name { get; }

    internal Uri? Location { get; }

    /// <summary>Whether reading to the end never waits for a peer, and the source can be read a second time.</summary>
    internal bool IsStored { get; private set; }

    /// <summary>The caller's stream, if that is what it is.</summary>
    internal Stream? Stream { get; private set; }

    /// <summary>Whether it comes from an archive.</summary>
    internal bool IsMember { get; private init; }

    /// <summary>The files of the archive that it comes from.</summary>
    internal ArchiveFiles? Siblings { get; private init; }

    /// <summary>Its place among <see cref="Siblings"/>.</summary>
    internal MemberAddress? MemberAddress { get; private init; }

    /// <summary>Whether it is already decoded, and so no archive.</summary>
    internal bool IsText { get; private init; }

    /// <summary>Whether it must be read before the walk or the sequence that gave it moves on.</summary>
    internal bool IsLent { get; private set; }

    /// <summary>The stored bytes of a document, if its walk learned that.</summary>
    internal long? KnownLength { get; private set; }

    /// <summary>Lets a path stand for its file. A string is never taken for XML or for an address.</summary>
    /// <param name="path">The file's path.</param>
    public static implicit operator XmlSource(string path) => FromFile(path);

    /// <summary>A file, plain or compressed.</summary>
    /// <param name="path">The file's path.</param>
    public static XmlSource FromFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string fullPath = Path.GetFullPath(path);
        return new(path, FileUri.FromPath(fullPath), mode => new(StreamSource.OpenFile(fullPath, mode)))
        {
            IsStored = true,
        };
    }

    /// <summary>A stream, from its current position. It stays open.</summary>
    /// <param name="stream">The bytes of the document.</param>
    /// <param name="name">What messages call it.</param>
    public static XmlSource FromStream(Stream stream, string name = "<stream>")
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new(name, null, mode => new(new StreamSource(stream, mode, ownsStream: false))) { Stream = stream };
    }

    /// <summary>The text of a document. Its declared encoding is ignored, since it is already decoded.</summary>
    /// <param name="xml">The document itself, not a path.</param>
    /// <param name="name">What messages call it.</param>
    public static XmlSource FromString(string xml, string name = "<string>")
    {
        ArgumentNullException.ThrowIfNull(xml);
        return new(name, null, _ => new(new TextSource(xml))) { IsStored = true, IsText = true };
    }

    /// <summary>
    /// Text that a reader decodes, from its current position. It stays open, and the declared encoding is ignored.
    /// </summary>
    /// <param name="reader">The text of the document.</param>
    /// <param name="name">What messages call it.</param>
    public static XmlSource FromTextReader(TextReader reader, string name = "<reader>")
    {
        ArgumentNullException.ThrowIfNull(reader);
        return new(name, null, mode => new(new TextSource(reader, mode))) { IsLent = true, IsText = true };
    }

    /// <summary>A document's bytes, plain or compressed. They are not copied, so leave them unchanged.</summary>
    /// <param name="bytes">The bytes.</param>
    /// <param name="name">What messages call them.</param>
    public static XmlSource FromBytes(ReadOnlyMemory<byte> bytes, string name = "<bytes>") =>
        new(name, null, mode => new(new MemorySource(bytes, mode))) { IsStored = true };

    /// <summary>Gives <see cref="Name"/>.</summary>
    public override string ToString() => Name;

    internal ValueTask<ByteSource> OpenAsync(ReadMode mode) => _open(mode);

    internal XmlSource WithLength(long? length)
    {
        var copy = (XmlSource)MemberwiseClone();
        copy.KnownLength = length;
        return copy;
    }

    /// <summary>The same source, opened by way of something that has begun to read it.</summary>
    internal XmlSource LentBy(Func<ReadMode, ValueTask<ByteSource>> open, long? length)
    {
        XmlSource copy = OpenedBy(open);
        copy.KnownLength = length;
        copy.IsLent = true;
        copy.IsStored = false;
        return copy;
    }

    internal XmlSource OpenedBy(Func<ReadMode, ValueTask<ByteSource>> open)
    {
        var copy = (XmlSource)MemberwiseClone();
        copy._open = open;
        copy.Stream = null;
        return copy;
    }
}
