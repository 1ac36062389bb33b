using System.Runtime.CompilerServices;
using XmlEvents.Markup;

namespace XmlEvents.Records.Cutting;

/// <summary>
/// Under <see cref="RecordOptions.Skim"/>, leaves out of the pieces all but the records and their ancestors' tags. A
/// worker has seen, or will see, the start tags down to <see cref="KeptDepth"/>, and so must get their end tags.
/// </summary>
internal sealed class Skimmer(bool isWanted, Cutter cutter, AncestorStack ancestors, PieceList pieces, TopLevel top)
{
    public bool IsOn => isWanted && !top.HidesElements;

    public int KeptDepth { get; private set; } = ancestors.Depth;

    /// <summary>How many of the open elements a scanner must be inside.</summary>
    public int ScannedDepth => IsOn ? KeptDepth : ancestors.Depth;

    /// <summary>What stands at the top level is scanned even in skimming.</summary>
    public void KeepRoot(Token tag)
    {
        pieces.KeepUpTo(tag.End);
        KeptDepth = tag.Kind == TokenKind.EmptyTag ? 0 : 1;
    }

    /// <summary>Takes the end tag of the innermost open element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close(Token endTag, ReadOnlySpan<byte> data)
    {
        if (ancestors.Depth != KeptDepth)
        {
            return;
        }

        if (IsOn)
        {
            pieces.SkipUpTo(endTag.Start, ancestors.Top.Elements, data);
            pieces.KeepUpTo(endTag.End);
        }

        KeptDepth--;
    }

    /// <summary>Passes over the bytes up to an offset, but for the start tags that are open there.</summary>
    public void SkimUpTo(int offset)
    {
        if (!IsOn || ancestors.Depth == 0)
        {
            return;
        }

        ReadOnlySpan<byte> data = cutter.Data;
        if (KeptDepth < ancestors.SavedDepth)
        {
            pieces.Enter(offset, top.PointAt(offset, ancestors.PlaceAt(offset, data)));
            KeptDepth = ancestors.Depth;
        }

        for (; KeptDepth < ancestors.Depth; KeptDepth++)
        {
            Token tag = ancestors[KeptDepth + 1].Tag;
            pieces.SkipUpTo(tag.Start, ancestors[KeptDepth].Elements - 1, data);
            pieces.KeepUpTo(tag.End);
        }

        pieces.SkipUpTo(offset, ancestors.Top.Elements, data);
    }

    /// <summary>Passes over the bytes up to a cut outside every record.</summary>
    /// <param name="cut">Where the batch ends.</param>
    /// <param name="mayFail">Whether a fault may follow, which must name the elements that are open there.</param>
    public void EndBatch(int cut, bool mayFail)
    {
        if (mayFail)
        {
            SkimUpTo(cut);
        }
        else if (IsOn && ancestors.Depth > 0)
        {
            pieces.SkipUpTo(cut, ancestors.Top.Elements, cutter.Data);
        }
    }
}
