using System.Text;

namespace XmlEvents.Parsing.Dtds.Model;

/// <summary>
/// Works out what text stands for in an attribute's value: references resolved, and whitespace as spaces.
/// </summary>
/// <param name="resolve">
/// Finds an entity, and accounts for its text. Null means that the reference is to stay as text.
/// </param>
internal sealed class AttributeExpander(Func<string, EntityDeclaration?> resolve)
{
    private readonly EntityStack _open = new();
    private readonly StringBuilder _value = new();

    /// <exception cref="Fault">It cannot stand in an attribute.</exception>
    public string Expand(ReadOnlySpan<char> text)
    {
        _open.Clear();
        _value.Clear();
        Append(text);
        return _value.ToString();
    }

    private static Fault Malformed(string message) => new(XmlErrorCode.Malformed, message);

    private void Append(ReadOnlySpan<char> text)
    {
        int at;
        while ((at = text.IndexOfAny("&<\t\n\r")) >= 0)
        {
            _value.Append(text[..at]);
            text = text[at..];
            if (text[0] == '<')
            {
                throw Malformed($"A '<' cannot stand in an attribute's value{_open.Where}. Write it as &lt;.");
            }

            if (text[0] == '&')
            {
                ReadOnlySpan<char> reference = NameRules.ReferenceIn(text);
                AppendReference(reference);
                text = text[(reference.Length + "&;".Length)..];
            }
            else
            {
                _value.Append(' ');
                text = text[1..];
            }
        }

        _value.Append(text);
    }

    private void AppendReference(ReadOnlySpan<char> reference)
    {
        if (reference.IsEmpty)
        {
            throw Malformed($"An '&' does not begin a reference{_open.Where}. Write it as &amp;.");
        }

        if (reference[0] == '#')
        {
            _value.Append(
                NameRules.CharacterOf(reference)
                    ?? throw Malformed($"&{reference}; is no character that XML allows{_open.Where}.")
            );
        }
        else if (NameRules.Predefined(reference) is { } character)
        {
            _value.Append(character);
        }
        else if (resolve(reference.ToString()) is not { } entity)
        {
            _value.Append('&').Append(reference).Append(';');
        }
        else
        {
            _open.Push(entity);
            Append(
                entity.Value
                    ?? throw Malformed(
                        $"The entity &{entity.Name}; is external, and cannot stand in an attribute's value."
                    )
            );
            _open.Pop();
        }
    }
}
