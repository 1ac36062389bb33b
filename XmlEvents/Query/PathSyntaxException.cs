namespace XmlEvents.Query;

/// <summary>
/// Text that is no path. Whoever asked for the path words the error, since it knows what the path is for.
/// </summary>
internal sealed class PathSyntaxException(string expected, int index) : FormatException($"Expected {expected}.")
{
    /// <summary>What should have stood there, such as "a name".</summary>
    public string Expected => expected;

    /// <summary>The first character that could not be read, from 0.</summary>
    public int Index => index;
}
