using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using XmlEvents.Input.Fetching;

namespace XmlEvents.Parsing.Dtds;

/// <summary>
/// One batch's use of a <see cref="DtdCache"/>. Files are taken not to change during a batch, so each is loaded once to
/// see that a cached reading still holds. Any thread may use it.
/// </summary>
internal sealed class DtdBatch(DtdCache cache)
{
    private const int MostFilesKept = 256;

    private readonly ConcurrentDictionary<Lookup, Resource> _files = [];
    private readonly ConditionalWeakTable<SharedModule, object> _confirmed = [];

    public DtdCache Cache => cache;

    /// <summary>The file that a request gave before, or else what loading it gives.</summary>
    public Resource? Load(Lookup lookup, Func<Resource?> load)
    {
        if (_files.TryGetValue(lookup, out Resource? known))
        {
            return known;
        }

        Resource? loaded = load();
        if (_files.Count >= MostFilesKept)
        {
            _files.Clear();
        }

        return loaded is null ? null : _files.GetOrAdd(lookup, loaded);
    }

    public bool IsConfirmed(SharedModule module) => _confirmed.TryGetValue(module, out _);

    public void Confirm(SharedModule module) => _confirmed.TryAdd(module, this);
}
