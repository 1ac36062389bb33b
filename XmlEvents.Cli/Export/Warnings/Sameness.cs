using System.Collections.Concurrent;

namespace XmlEvents.Cli;

/// <summary>Notices the first value of a key, in the order of the input, that differs from those before it.</summary>
internal sealed class Sameness(Loss loss)
{
    // Only the caller's thread adds to it.
    private readonly ConcurrentDictionary<string, string> _first = new();

    /// <summary>The workers' quick test, which is false for nearly every value.</summary>
    public bool MayDiffer(string key, string value) => loss.IsNews && _first.GetValueOrDefault(key) != value;

    /// <summary>Has the value compared in its record's turn. The message is made from the first value.</summary>
    public void Compare(string key, string value, ElementNode? at, RecordNotes notes, Func<string, string> message)
    {
        if (!notes.IsFirst((this, key, value)))
        {
            return;
        }

        notes.Defer(warnings =>
        {
            string first = _first.GetOrAdd(key, value);
            if (first != value)
            {
                notes.Say(warnings, loss, message(first), at);
            }
        });
    }
}
