using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Xml.Serialization;

namespace XmlEvents.Tree.Bridges;

/// <summary>Reads an element with <see cref="XmlSerializer"/>.</summary>
[RequiresUnreferencedCode(NeedsReflection)]
[RequiresDynamicCode(NeedsReflection)]
internal static class SerializerBridge
{
    public const string NeedsReflection =
        "XmlSerializer uses reflection and generates code. Project the record's tree by hand instead.";

    // A serializer with a root of its own is never unloaded, so each is made once.
    private static readonly ConcurrentDictionary<(Type, string, string), XmlSerializer> Serializers = [];

    /// <summary>The serializer of a type whose root has the element's name.</summary>
    public static XmlSerializer For<T>(ElementNode element) =>
        Serializers.GetOrAdd((typeof(T), element.LocalName, element.NamespaceUri), key =>
            new(key.Item1, new XmlRootAttribute(key.Item2) { Namespace = key.Item3 })
        );

    public static T? Deserialize<T>(XmlSerializer serializer, ElementNode element)
    {
        using var reader = new NodeReader(element, escapesNewNames: true);
        return (T?)serializer.Deserialize(reader);
    }
}
