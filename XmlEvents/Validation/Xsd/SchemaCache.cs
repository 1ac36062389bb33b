using XmlEvents.Input.Fetching;
using XmlEvents.Validation.Xsd.Loading;

namespace XmlEvents.Validation.Xsd;

/// <summary>The most recently used compiled schemas. Each is compiled once, however many threads want it.</summary>
internal sealed class SchemaCache
{
    private const int Capacity = 64;

    private readonly OrderedDictionary<string, Task<CompiledSchema>> _entries = [];

    /// <summary>
    /// The schemas of a root's hints. Documents share them only if they ask for the same addresses with the same right
    /// to load, and not if they find them in different archives.
    /// </summary>
    public CompiledSchema Get(SchemaHints hints, Fetcher fetcher)
    {
        Resource document = fetcher.Document;
        IEnumerable<string> requests = hints
            .Locations()
            .Select(hint =>
                $"{hint.Namespace}\0{hint.Location}\0"
                + (Uri.TryCreate(document.Address, hint.Location, out Uri? address) ? address.AbsoluteUri : "")
                + $"\0{fetcher.FindHintedMember(hint.Location)}"
            );
        return Get(
            $"{document.Trust}\0{string.Join('\0', requests)}",
            () => SchemaLoader.Load(hints, fetcher),
            fetcher.Context.CancellationToken
        );
    }

    /// <summary>A schema that the caller named. The fetcher must be one without a document.</summary>
    public CompiledSchema Get(string location, Fetcher fetcher) =>
        Get(
            $"{Trust.Caller}\0{location}",
            () => SchemaLoader.Load([location], fetcher),
            fetcher.Context.CancellationToken
        );

    private CompiledSchema Get(string key, Func<CompiledSchema> compile, CancellationToken cancellation)
    {
        while (true)
        {
            var mine = new TaskCompletionSource<CompiledSchema>();
            Task<CompiledSchema> entry = Touch(key, mine.Task);
            if (entry == mine.Task)
            {
                Fill(key, mine, compile);
            }

            Task.WaitAny([entry], cancellation);
            if (entry.Exception?.InnerException is Fault { Site: { } site } failure)
            {
                // An exception's stack trace grows each time that it is thrown.
                throw failure.In(site);
            }

            if (entry.IsCompletedSuccessfully)
            {
                return entry.Result;
            }
        }
    }

    private Task<CompiledSchema> Touch(string key, Task<CompiledSchema> fresh)
    {
        lock (_entries)
        {
            Task<CompiledSchema> entry = _entries.Remove(key, out Task<CompiledSchema>? known) ? known : fresh;
            _entries.Add(key, entry);
            if (_entries.Count > Capacity)
            {
                _entries.RemoveAt(0);
            }

            return entry;
        }
    }

    private void Fill(string key, TaskCompletionSource<CompiledSchema> entry, Func<CompiledSchema> compile)
    {
        try
        {
            entry.SetResult(compile());
        }
        catch (Fault fault) when (fault.Site is not null)
        {
            entry.SetException(fault);
        }
        catch
        {
            // A missing file, a time limit or a callback's exception says nothing of the schema: the next file tries again.
            lock (_entries)
            {
                _entries.Remove(key);
            }

            entry.SetCanceled();
            throw;
        }
    }
}
