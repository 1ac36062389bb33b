using System.IO.Compression;

namespace XmlEvents.Input.Sources;

/// <summary>
/// Gzip that fails on a cut file, which <see cref="GZipStream"/> takes for a whole one. A member of our own follows the
/// input: it decompresses to the known marker only if the input's last member was complete. Zeros may follow that
/// member, as they do in what was written to a tape or by tar to a pipe.
/// </summary>
internal sealed class WholeGzipStream : ReadOnlyStream
{
    private static readonly byte[] EndMarker = Guid.NewGuid().ToByteArray();
    private static readonly byte[] EndMarkerMember = Compress(EndMarker);

    private readonly InputThenEndMarker _input;
    private readonly GZipStream _gzip;
    private bool _isWhole;

    public WholeGzipStream(Stream compressed)
    {
        _input = new(compressed);
        _gzip = new(_input, CompressionMode.Decompress);
    }

    protected override async ValueTask<int> ReadAsync(Memory<byte> buffer, ReadMode mode)
    {
        if (_isWhole)
        {
            return 0;
        }

        int count;
        try
        {
            count = await StreamSource.ReadAsync(_gzip, buffer, mode).ConfigureAwait(false);
        }
        catch (InvalidDataException e)
        {
            // The platform blames an "unsupported compression method" for every kind of damage.
            throw new InvalidDataException("a block or a checksum is wrong", e);
        }

        // GZipStream asks for input only when it has no output left, so what it gives after the input's end comes from
        // our member.
        if (!_input.Ended)
        {
            // It stops early only after a whole member, at bytes that start no other.
            _isWhole = count == 0 && await _input.IsPaddingAsync(buffer, mode).ConfigureAwait(false);
            return count > 0 || _isWhole ? count : throw new InvalidDataException("what follows a member is not gzip");
        }

        _isWhole =
            count > 0
            && buffer.Span[..count].SequenceEqual(EndMarker.AsSpan(0, Math.Min(EndMarker.Length, buffer.Length)));
        return _isWhole ? 0 : throw new EndOfStreamException();
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _gzip.Dispose();
            _input.Dispose();
        }

        base.Dispose(disposing);
    }

    private static byte[] Compress(byte[] bytes)
    {
        var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return member.ToArray();
    }

    /// <summary>
    /// The zeros that end a read are given apart from the bytes before them. GZipStream does not say where it stopped,
    /// but if its last read held only zeros, it stopped among those.
    /// </summary>
    private sealed class InputThenEndMarker(Stream input) : ReadOnlyStream
    {
        private int _markerBytesRead;
        private int _heldZeros;
        private bool _gaveZeros;

        public bool Ended { get; private set; }

        /// <summary>Whether the last read gave only zeros, and only zeros follow.</summary>
        public async ValueTask<bool> IsPaddingAsync(Memory<byte> scrap, ReadMode mode)
        {
            bool isPadding = _gaveZeros;
            int count = 1;
            while (isPadding && count > 0)
            {
                count = await StreamSource.ReadAsync(input, scrap, mode).ConfigureAwait(false);
                isPadding = !scrap.Span[..count].ContainsAnyExcept((byte)0);
            }

            return isPadding;
        }

        protected override async ValueTask<int> ReadAsync(Memory<byte> buffer, ReadMode mode)
        {
            if (_heldZeros > 0)
            {
                return GiveZeros(buffer.Span);
            }

            int count = Ended ? 0 : await StreamSource.ReadAsync(input, buffer, mode).ConfigureAwait(false);
            if (count == 0)
            {
                return buffer.IsEmpty ? 0 : GiveMarker(buffer.Span);
            }

            int beforeZeros = buffer.Span[..count].LastIndexOfAnyExcept((byte)0) + 1;
            _heldZeros = count - beforeZeros;
            _gaveZeros = false;
            return beforeZeros > 0 ? beforeZeros : GiveZeros(buffer.Span);
        }

        private int GiveZeros(Span<byte> buffer)
        {
            int count = Math.Min(buffer.Length, _heldZeros);
            buffer[..count].Clear();
            _heldZeros -= count;
            _gaveZeros = true;
            return count;
        }

        private int GiveMarker(Span<byte> buffer)
        {
            Ended = true;
            int count = Math.Min(buffer.Length, EndMarkerMember.Length - _markerBytesRead);
            EndMarkerMember.AsSpan(_markerBytesRead, count).CopyTo(buffer);
            _markerBytesRead += count;
            return count;
        }
    }
}
