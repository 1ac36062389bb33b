namespace XmlEvents.Input.Archives.Members;

/// <summary>The files that a document may load as declarations without the caller's leave.</summary>
internal static class DeclarationFile
{
    private static readonly string[] Extensions = [".dtd", ".ent", ".mod", ".xsd"];

    public static bool IsNamed(string path) =>
        Array.Exists(Extensions, extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));
}
