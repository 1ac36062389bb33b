namespace XmlEvents.Tree;

/// <summary>An <c>xml:base</c> and those outside it. They are joined only when asked for, and each only once.</summary>
internal sealed class BaseAddress(BaseAddress? outer, string written)
{
    private readonly BaseAddress? _outer = outer;
    private readonly string _written = written;
    private Uri? _joined;
    private volatile bool _isJoined;

    /// <summary>A document's own address.</summary>
    public BaseAddress(Uri document)
        : this(null, "")
    {
        _joined = document;
        _isJoined = true;
    }

    public Uri? Resolve()
    {
        if (!_isJoined)
        {
            var waiting = new Stack<BaseAddress>();
            for (BaseAddress? next = this; next is { _isJoined: false }; next = next._outer)
            {
                waiting.Push(next);
            }

            foreach (BaseAddress address in waiting)
            {
                address._joined = Join(address._outer?._joined, address._written);
                address._isJoined = true;
            }
        }

        return _joined;
    }

    private static Uri? Join(Uri? outer, string written)
    {
        if (!Uri.TryCreate(written, UriKind.RelativeOrAbsolute, out Uri? own))
        {
            return outer;
        }

        return outer is { IsAbsoluteUri: true } && Uri.TryCreate(outer, own, out Uri? joined) ? joined : own;
    }
}
