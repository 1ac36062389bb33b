using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing;

/// <summary>What a parser gives its rows to. It is all that a parser knows of who reads them.</summary>
internal abstract class RowTarget
{
    /// <summary>Whether it wants no more rows, so that the rest of the input stays unread and unchecked.</summary>
    public bool IsStopped { get; protected set; }

    /// <summary>Takes the next rows. They and their bytes are good only during the call.</summary>
    public abstract void Read(RowWriter rows);

    /// <summary>The rows that follow are read under a DTD.</summary>
    /// <param name="dtd">The DTD.</param>
    /// <param name="isStandalone">Whether the document is held to its claim that nothing outside it changes it.</param>
    public virtual void UseDtd(Dtd dtd, bool isStandalone) { }

    /// <summary>Bytes of the open element were passed over. It has had so many child elements now.</summary>
    public virtual void MoveTo(long elementsBefore) { }

    /// <summary>The elements below a depth will never end, and the rows go on without them.</summary>
    public virtual void Abandon(int depth) { }
}
