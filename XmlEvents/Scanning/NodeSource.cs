using System.Runtime.CompilerServices;

namespace XmlEvents;

/// <summary>
/// What feeds the sinks, and what they ask for the details of the current node: a <see cref="Scanner"/>, or a
/// replay of what other scanners have read.
/// </summary>
internal abstract class NodeSource(ScanJob job, OpenElements open, SinkSwitch sinks)
{
    public ScanJob Job => job;

    public ScannerOptions Options => job.Options;

    public OpenElements Open { get; } = open;

    public SinkSwitch Sinks { get; } = sinks;

    /// <summary>
    /// Those of the element that has just started. It is set once, by the constructor of the subclass.
    /// </summary>
    public TagAttributes Attributes { get; protected init; } = null!;

    public bool IsStopped => Sinks.IsStopped;

    /// <summary>The text of the current comment, or the data of the current instruction.</summary>
    public abstract string Value { get; }

    /// <summary>The name of the current instruction.</summary>
    public abstract string Target { get; }

    /// <summary>The place of the current node, given the length of its opening delimiter.</summary>
    public abstract Place NodePlace(int delimiter);

    /// <summary>Ends the scan after the current call to the sink.</summary>
    public void Stop() => Sinks.Stop();

    /// <summary>Hands the element that has just started to another sink, until its end.</summary>
    public void Divert(ScanSink sink)
    {
        Sinks.Divert(sink, Open.Depth);
        sink.StartElement(this);
    }

    /// <summary>Tells the sink of the innermost element's end, and leaves that element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Leave()
    {
        Sinks.Current.EndElement(this);
        if (Sinks.DivertedAt == Open.Depth)
        {
            Sinks.ReturnToMain();
            Sinks.Main.Resume(this);
        }

        Open.Pop();
    }
}
