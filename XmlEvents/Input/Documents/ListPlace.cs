namespace XmlEvents.Input.Documents;

/// <summary>Where a document stands in its sequence. A checkpoint stores it.</summary>
/// <param name="Source">How many sources come before its own.</param>
/// <param name="Member">How many documents come before it in that source.</param>
/// <param name="Name">Its name.</param>
/// <param name="Before">A hash of the names and the lengths of all those.</param>
internal sealed record ListPlace(long Source, long Member, string Name, ListHash Before);

/// <summary>A running FNV-1a hash of documents' names and lengths. It is stored, so it must never change.</summary>
internal readonly record struct ListHash(ulong Value)
{
    public static ListHash Empty => new(0xCBF29CE484222325);

    public ListHash Add(string name, long? length)
    {
        ulong hash = Value;
        foreach (char unit in name)
        {
            hash = Mix(hash, unit);
        }

        return new(Mix(Mix(hash, 0), (ulong)(length ?? -1)));
    }

    private static ulong Mix(ulong hash, ulong value) => (hash ^ value) * 0x100000001B3;
}
