using XmlEvents.Input.Fetching;

namespace XmlEvents.Parsing.Dtds;

/// <summary>The modules of DTDs that were used last. Any thread may use it.</summary>
internal sealed class DtdCache
{
    private const int Capacity = 64;

    // The latest is the last. The array is replaced and never changed, so that finding takes no lock.
    private SharedModule[] _modules = [];

    /// <summary>The readings of a file, the latest first.</summary>
    public IEnumerable<SharedModule> ReadingsOf(Resource top, Trust documentTrust)
    {
        SharedModule[] modules = Volatile.Read(ref _modules);
        for (int index = modules.Length - 1; index >= 0; index--)
        {
            if (modules[index].DocumentTrust == documentTrust && modules[index].Top == top)
            {
                yield return modules[index];
            }
        }
    }

    /// <summary>
    /// Adds a module, or makes it the latest. Of two threads that do so at once, one may be forgotten.
    /// </summary>
    public void Keep(SharedModule module)
    {
        SharedModule[] modules = Volatile.Read(ref _modules);
        if (modules is not [.., var latest] || !ReferenceEquals(latest, module))
        {
            Volatile.Write(
                ref _modules,
                [.. modules.Where(other => !ReferenceEquals(other, module)).TakeLast(Capacity - 1), module]
            );
        }
    }
}
