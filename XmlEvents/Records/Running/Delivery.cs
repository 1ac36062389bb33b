namespace XmlEvents.Records.Running;

/// <summary>What a batch gave, ready for the caller.</summary>
/// <param name="Values">The projected records.</param>
/// <param name="Bad">The bad records, each with the number of values that come before it.</param>
/// <param name="Good">How many good records there were, also where no trees are built.</param>
/// <param name="Total">How many records the input has had so far, good and bad.</param>
/// <param name="Branches">The selector's branches that matched.</param>
/// <param name="Failure">What ends the job after all that.</param>
/// <param name="IsLast">Whether nothing follows.</param>
internal sealed record Delivery<T>(
    List<T> Values,
    List<(int After, BadRecord Record)> Bad,
    long Good,
    long Total,
    ulong Branches,
    Exception? Failure,
    bool IsLast
)
{
    /// <inheritdoc cref="BatchResult.Nested"/>
    public XmlProblem? Nested { get; init; }
}
