using XmlEvents.Markup;

namespace XmlEvents.Records.Cutting;

/// <summary>Follows the record that is open, if one is, to its end.</summary>
/// <param name="mostBytes">The limit on a record's size.</param>
/// <param name="onEnd">Told where each record ends.</param>
internal abstract class OpenRecord(long mostBytes, Action<int> onEnd)
{
    public bool IsOpen { get; private set; }

    /// <summary>Its offset in the window, which is negative once a part of it has been handed on.</summary>
    public long Start { get; private set; }

    /// <summary>Whether the rest of a record that was too large is passing, unframed.</summary>
    public virtual bool IsOverflowing => false;

    /// <summary>The offset at which it must have ended.</summary>
    protected long Limit => Start + mostBytes;

    public void Begin(Token tag, ReadOnlySpan<byte> data)
    {
        IsOpen = true;
        Start = tag.Start;
        OnBegin(tag, data);
        if (tag.Kind == TokenKind.EmptyTag && tag.End <= Limit)
        {
            EndAt(tag.End);
        }
    }

    /// <summary>It has proved to be no record.</summary>
    public void Cancel() => IsOpen = false;

    /// <summary>Follows the window, which has dropped its first bytes.</summary>
    public void Shift(int count) => Start -= count;

    /// <summary>Follows the window's tokens from an index on, and returns that of the first after the record.</summary>
    public abstract int Follow(int index, ReadOnlySpan<byte> data);

    /// <summary>Decides about a record that is still open where the framed bytes end.</summary>
    public abstract void CheckUnfinished();

    /// <summary>Takes the bytes that are new while <see cref="IsOverflowing"/>.</summary>
    public virtual void FollowOverflow() { }

    protected abstract void OnBegin(Token tag, ReadOnlySpan<byte> data);

    /// <summary>Puts the record that ends at an offset into the pieces, and calls <see cref="Close"/>.</summary>
    protected abstract void EndAt(int end);

    protected void Close(int end)
    {
        IsOpen = false;
        onEnd(end);
    }
}
