using XmlEvents.Markup;

namespace XmlEvents.Records.Cutting;

/// <summary>Whether the batch that is being cut is the last before the input's end, and why.</summary>
internal sealed class JobEnding(Cutter cutter, PieceList pieces)
{
    /// <summary>Where the last batch's bytes end, once that is known.</summary>
    public int? StopAt { get; private set; }

    /// <summary>What ends the job after those bytes. If the source failed, all that came before still counts.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>Whether the document is complete at <see cref="StopAt"/>, whatever follows.</summary>
    public bool IsAtRootEnd { get; private set; }

    public bool IsStopped => StopAt is not null;

    public void Stop(int offset) => StopAt = offset;

    public void StopAtRootEnd(int offset)
    {
        StopAt = offset;
        IsAtRootEnd = true;
    }

    public void Fail(int offset, Exception failure)
    {
        StopAt = offset;
        Failure = failure;
    }

    public void FailAfterAllBytes(Exception failure) => Failure = failure;

    /// <summary>Ends the job at a token that cannot be right. A worker's reader says what is wrong with it.</summary>
    public void Refuse(Token token)
    {
        // The reader has nothing against a CDATA section in its wrapper.
        int end = token.Kind == TokenKind.CData ? token.Start : token.End;
        pieces.KeepUpTo(end);
        string what = Token.Describe(token.Bytes(cutter.Data));
        Fail(end, new Fault(XmlErrorCode.Malformed, $"This {what} cannot stand here."));
    }
}
