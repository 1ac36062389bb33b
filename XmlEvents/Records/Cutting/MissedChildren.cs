namespace XmlEvents.Records.Cutting;

/// <summary>
/// Warns of the elements that were to be kept, and that some record does not get. It says so once for a name.
/// </summary>
internal sealed class MissedChildren(ScanContext context)
{
    private const int MostNames = 20;

    private readonly HashSet<string> _names = [];

    public void WarnOfLate(string name, string parent, Place place)
    {
        if (IsNews(name))
        {
            string message =
                $"<{name}> comes after a record in <{parent}>. A record reaches only what comes before it. "
                + "To have both, select an element that holds them.";
            context.Warn(XmlErrorCode.OutOfReach, message, place);
        }
    }

    public void WarnOfHolder(string name, Place place)
    {
        if (IsNews(name))
        {
            string message = $"This <{name}> holds a record, and so is not kept for the records after it.";
            context.Warn(XmlErrorCode.OutOfReach, message, place);
        }
    }

    private bool IsNews(string name) => _names.Count < MostNames && _names.Add(name);
}
