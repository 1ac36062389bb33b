using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Xml.Serialization;

namespace XmlEvents.Common.Values;

/// <summary>
/// Reads an enum by its members' names, or those that <see cref="XmlEnumAttribute"/> gives them. Case counts only where
/// it tells two members apart. Numbers are refused, since any number would pass.
/// </summary>
/// <typeparam name="T">The enum or its nullable form.</typeparam>
internal sealed class EnumValues<T>
{
    private readonly Type _type;
    private readonly bool _isFlags;
    private readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> _exact;
    private readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> _inAnyCase;
    private readonly string _refusal;

    /// <param name="type">The enum itself.</param>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "An enum's fields are never trimmed.")]
    public EnumValues(Type type)
    {
        Dictionary<string, T> members = [];
        foreach (FieldInfo member in type.GetFields(BindingFlags.Public | BindingFlags.Static))
        {
            string name = member.GetCustomAttribute<XmlEnumAttribute>()?.Name ?? member.Name;
            members.TryAdd(name, (T)Enum.Parse(type, member.Name));
        }

        _type = type;
        _isFlags = type.IsDefined(typeof(FlagsAttribute), inherit: false);
        _exact = members.GetAlternateLookup<ReadOnlySpan<char>>();
        _inAnyCase = members
            .Keys.GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
            .Where(alike => alike.Count() == 1)
            .ToDictionary(alike => alike.Key, alike => members[alike.Key], StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();
        _refusal = $"Its names are: {string.Join(", ", members.Keys)}.";
    }

    /// <inheritdoc cref="ValueParser{T}"/>
    public string? Read(ReadOnlySpan<char> text, out T value) =>
        TryFind(text, out value) || (_isFlags && TryCombine(text, out value)) ? null : _refusal;

    private bool TryFind(ReadOnlySpan<char> name, out T value) =>
        _exact.TryGetValue(name, out value!) || _inAnyCase.TryGetValue(name, out value!);

    /// <summary>Flags are an XSD list: names with whitespace between them.</summary>
    private bool TryCombine(ReadOnlySpan<char> list, out T value)
    {
        HashSet<string> names = [];
        foreach (Range word in list.SplitAny(" \t\r\n"))
        {
            if (TryFind(list[word], out value))
            {
                names.Add($"{value}");
            }
            else if (!list[word].IsEmpty)
            {
                return false;
            }
        }

        value = (T)Enum.Parse(_type, names.Count > 0 ? string.Join(',', names) : "0");
        return true;
    }
}
