using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds.Reading;

/// <summary>Takes the names in declarations, and notes those that XML Namespaces forbids.</summary>
internal static class DeclaredNames
{
    /// <summary>The name of an element or an attribute.</summary>
    public static string TakeQualified(DtdInput input, IDtdScope scope, string what)
    {
        Origin origin = input.Here;
        string name = input.TakeName(what);
        if (!NameRules.IsQualified(name))
        {
            scope.Current.AddNamespaceFault(
                $"The DTD declares {SafeText.Quote(name)}, which is not a prefix and a local name.",
                origin
            );
        }

        return name;
    }

    /// <summary>The name of an entity, a notation or an instruction.</summary>
    public static string TakePlain(DtdInput input, IDtdScope scope, string what)
    {
        Origin origin = input.Here;
        string name = input.TakeName(what);
        if (name.Contains(':', StringComparison.Ordinal))
        {
            scope.Current.AddNamespaceFault(
                $"The DTD declares {SafeText.Quote(name)}, and {what} cannot hold a colon.",
                origin
            );
        }

        return name;
    }
}
