using System.Runtime.CompilerServices;
using XmlEvents.Input.Encodings;
using XmlEvents.Markup;

namespace XmlEvents.Records.Cutting;

/// <summary>The names of tags as a worker's reader will get them. A repair may drop characters out of one.</summary>
internal sealed class TagNames(bool repairs)
{
    // A reference to an entity spoils a name whether or not it is declared.
    private readonly RepairFilter? _filter = repairs ? new(isDeclared: _ => true) : null;

    /// <summary>Whether names are just what is written.</summary>
    public bool AreAsWritten => _filter is null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Of(Token tag, ReadOnlySpan<byte> data) =>
        _filter is null ? Token.NameOf(data[tag.Start..]) : Repaired(tag.Bytes(data));

    public ReadOnlySpan<byte> Of(ReadOnlySpan<byte> tag) => _filter is null ? Token.NameOf(tag) : Repaired(tag);

    private ReadOnlySpan<byte> Repaired(ReadOnlySpan<byte> tag)
    {
        ReadOnlySpan<byte> written = Token.NameOf(tag);
        int end = (tag is [_, (byte)'/', ..] ? "</".Length : "<".Length) + written.Length;
        bool endsAtControl = end < tag.Length && tag[end] < ' ' && !XmlBytes.IsWhitespace(tag[end]);
        return endsAtControl || written.ContainsAny(Damage.SuspectsIn(written))
            ? Token.NameOf(_filter!.Apply(tag.ToArray()).Span).ToArray()
            : written;
    }
}
