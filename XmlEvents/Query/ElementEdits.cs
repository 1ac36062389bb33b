using XmlEvents.Query;

namespace XmlEvents;

/// <summary>
/// Makes edited copies of an element. A path is like <c>secret</c>, <c>@id</c>, <c>a/b[@k='v']/@c</c>, <c>//name</c>
/// or <c>a|b</c>, and stays within the element. If nothing changes, the same object comes back.
/// </summary>
public static class ElementEdits
{
    /// <summary>
    /// A copy without the elements and attributes that the paths lead to. An element that stood alone on its line takes
    /// the line along, unless whitespace is text there: beside other text, or under <c>xml:space="preserve"</c>.
    /// </summary>
    /// <param name="element">Where the paths start.</param>
    /// <param name="paths">Each sees the element as it was, so their order does not count.</param>
    /// <exception cref="ArgumentException">
    /// A path cannot be understood, leaves the element, or can lead to the element itself.
    /// </exception>
    public static ElementNode Without(this ElementNode element, params IEnumerable<string> paths)
    {
        ArgumentNullException.ThrowIfNull(element);
        ArgumentNullException.ThrowIfNull(paths);
        var edit = new TreeEdit(element);
        foreach (string path in paths)
        {
            edit.Add(Checked(path, mayBeItself: false));
        }

        return edit.Remove();
    }

    /// <summary>
    /// A copy in which each element that a path leads to is replaced. Where matches nest, the inner come first, and the
    /// function gets the outer with their replacements in it.
    /// </summary>
    /// <param name="element">Where the path starts.</param>
    /// <param name="path">The path to elements.</param>
    /// <param name="replace">Returns the same element, another, or null to remove it.</param>
    /// <exception cref="ArgumentException">
    /// The path cannot be understood, leaves the element, can lead to the element itself, or ends in an attribute.
    /// </exception>
    public static ElementNode Replace(this ElementNode element, string path, Func<ElementNode, ElementNode?> replace)
    {
        ArgumentNullException.ThrowIfNull(element);
        ArgumentNullException.ThrowIfNull(replace);
        NodePath steps = Checked(path, mayBeItself: false);
        if (steps.Branches.Any(branch => branch.Attribute is not null))
        {
            throw Refusal(path, "ends in an attribute. Change one with WithValue, or remove it with Without.");
        }

        var edit = new TreeEdit(element);
        edit.Add(steps);
        return edit.Replace(replace);
    }

    /// <summary>
    /// A copy in which each attribute that a path leads to has a value, or each element has it as its whole content. It
    /// adds no element and no attribute. Where matches nest, the outermost counts.
    /// </summary>
    /// <param name="element">Where the path starts.</param>
    /// <param name="path">The path to elements or attributes; <c>.</c> is the element itself.</param>
    /// <param name="value">The text itself, not markup.</param>
    /// <exception cref="ArgumentException">
    /// The path cannot be understood or leaves the element, or XML cannot hold the value.
    /// </exception>
    public static ElementNode WithValue(this ElementNode element, string path, string value)
    {
        XmlText.Check(value);
        return element.WithValue(path, _ => value);
    }

    /// <summary>
    /// The same as <see cref="WithValue(ElementNode, string, string)"/>, with each new value made from the old one.
    /// </summary>
    /// <param name="element">Where the path starts.</param>
    /// <param name="path">The path to elements or attributes; <c>.</c> is the element itself.</param>
    /// <param name="change">Gets an attribute's value, or all the text inside an element, untrimmed.</param>
    public static ElementNode WithValue(this ElementNode element, string path, Func<string, string> change)
    {
        ArgumentNullException.ThrowIfNull(element);
        ArgumentNullException.ThrowIfNull(change);
        var edit = new TreeEdit(element);
        edit.Add(Checked(path, mayBeItself: true));
        return edit.SetValues(old => XmlText.Check(change(old), nameof(change)));
    }

    private static NodePath Checked(string path, bool mayBeItself)
    {
        NodePath steps = ValuePath.Of(path).Steps;
        return steps.LeavesStart ? throw Refusal(path, "leaves the element, and only what is in it can be edited.")
            : steps.MayEndAtStart && !mayBeItself
                ? throw Refusal(path, "can lead to the element itself, which cannot be taken out of its own copy.")
            : steps;
    }

    private static ArgumentException Refusal(string path, string reason) =>
        new($"The path {SafeText.Quote(path, 200)} {reason}", nameof(path));
}
