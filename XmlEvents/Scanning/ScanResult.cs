using XmlEvents.Pipeline;

namespace XmlEvents;

/// <summary>What every scan returns.</summary>
public abstract class ScanResult
{
    private protected ScanResult(ScanOutcome outcome)
    {
        UserState = outcome.Context.UserState;
        Warnings = outcome.Context.Warnings;
        Rest = outcome.Rest;
    }

    /// <summary>The last value of <see cref="ScanContext.UserState"/>.</summary>
    public object? UserState { get; }

    /// <summary>Deviations that were read, repairs that were made, and DTDs that were skipped.</summary>
    public IReadOnlyList<XmlProblem> Warnings { get; }

    /// <summary>
    /// With <see cref="ScannerOptions.StopAfterRoot"/>, what follows the root, unchecked and without leading whitespace:
    /// all of it for a file, a string or bytes, and all that had been taken from any other source or a continuation.
    /// </summary>
    /// <remarks>
    /// It is decompressed, and is UTF-8 whatever the document's encoding. Bytes that this encoding does not allow, and
    /// those of a last character that has not fully arrived, stay as they were.
    /// </remarks>
    public ReadOnlyMemory<byte> Rest { get; }
}

/// <summary>The tree of a document.</summary>
public sealed class DomResult : ScanResult
{
    private readonly ElementNode? _root;

    internal DomResult(ScanOutcome outcome, ElementNode? root, DocumentNode? document)
        : base(outcome)
    {
        _root = root;
        Document = document;
    }

    /// <summary>The root element.</summary>
    /// <exception cref="InvalidOperationException">
    /// The hook dropped the root, or replaced it with something that is no element.
    /// </exception>
    public ElementNode Root =>
        _root
        ?? throw new InvalidOperationException("There is no root: the Hook callback did not return an element for it.");

    /// <summary>
    /// The root with the comments and instructions around it, or null unless <see cref="ScannerOptions.Document"/> is
    /// on.
    /// </summary>
    public DocumentNode? Document { get; }
}

/// <summary>The outcome of a handler's pass. It converts to its state.</summary>
/// <typeparam name="TState">The handler's state.</typeparam>
public sealed class SaxResult<TState> : ScanResult
{
    internal SaxResult(ScanOutcome outcome, TState state)
        : base(outcome)
    {
        State = state;
        Stopped = outcome.Stopped;
    }

    /// <summary>The state as the handler left it.</summary>
    public TState State { get; }

    /// <summary>Whether the handler stopped the scan, so that the rest of the input is unread and unchecked.</summary>
    public bool Stopped { get; }

    /// <summary>Gives <see cref="State"/>.</summary>
    /// <param name="result">The outcome of a pass.</param>
    public static implicit operator TState(SaxResult<TState> result) => result.State;
}

/// <summary>The outcome of a fold.</summary>
/// <typeparam name="TState">The fold's state.</typeparam>
/// <typeparam name="TValue">What the fold's functions return.</typeparam>
public sealed class FoldResult<TState, TValue> : ScanResult
{
    internal FoldResult(ScanOutcome outcome, TState state, TValue? value)
        : base(outcome)
    {
        State = state;
        Value = value;
    }

    /// <summary>The state as the functions left it.</summary>
    public TState State { get; }

    /// <summary>What the root's function returned, or the default value if it was dropped.</summary>
    public TValue? Value { get; }
}
