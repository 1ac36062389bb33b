namespace XmlEvents.Cli;

/// <summary>
/// Keeps the value that was offered for the record with the lowest number. Workers offer in any order.
/// </summary>
internal sealed class Earliest<T>
    where T : class
{
    private readonly Lock _lock = new();
    private long _number = long.MaxValue;

    public T? Value { get; private set; }

    /// <summary>Whether an offer from a record could still count, and so is worth looking for.</summary>
    public bool Wants(RecordNode record) => record.Number < Volatile.Read(ref _number);

    public void Offer(RecordNode record, T value)
    {
        lock (_lock)
        {
            if (Wants(record))
            {
                Volatile.Write(ref _number, record.Number);
                Value = value;
            }
        }
    }
}
