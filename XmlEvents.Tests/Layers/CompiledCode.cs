using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace XmlEvents.Tests;

/// <summary>A type that is not nested. Its nested types, lambdas and state machines count as part of it.</summary>
/// <param name="Namespace">Its namespace.</param>
/// <param name="Name">Its name.</param>
/// <param name="IsPublic">Whether any assembly may use it.</param>
/// <param name="Folder">Such as "Input/Http"; empty for the project's own.</param>
/// <param name="Uses">The full names of the types that it refers to.</param>
internal sealed record CompiledType(string Namespace, string Name, bool IsPublic, string Folder, string[] Uses)
{
    public string FullName => $"{Namespace}.{Name}";
}

/// <summary>
/// Reads what an assembly's types refer to, and their folders from its portable PDB. A constant is copied into the code
/// that uses it, so that use leaves no trace.
/// </summary>
internal sealed class CompiledCode
{
    // The PDB lists under this key the files of a type that has no code, such as an enum.
    private static readonly Guid TypeDocuments = new("932E74BC-DBA9-4478-8D46-0F32A7BAB3D3");

    private static readonly Dictionary<short, OperandType> Operands = typeof(OpCodes)
        .GetFields(BindingFlags.Public | BindingFlags.Static)
        .Select(field => (OpCode)field.GetValue(null))
        .ToDictionary(code => code.Value, code => code.OperandType);

    private readonly PEReader _image;
    private readonly MetadataReader _code;
    private readonly MetadataReader _symbols;
    private readonly NamedTypes _names;

    private CompiledCode(PEReader image, MetadataReader symbols)
    {
        _image = image;
        _code = image.GetMetadataReader();
        _symbols = symbols;
        _names = new(_code);
    }

    /// <summary>The types that have a file in the project's folder, and so not the generated ones.</summary>
    /// <param name="assembly">The path of an assembly that has the name of its project's folder.</param>
    public static CompiledType[] Read(string assembly)
    {
        using var image = new PEReader(File.OpenRead(assembly));
        using var symbols = MetadataReaderProvider.FromPortablePdbStream(
            File.OpenRead(Path.ChangeExtension(assembly, "pdb"))
        );
        var code = new CompiledCode(image, symbols.GetMetadataReader());
        return [.. code.Types($"/{Path.GetFileNameWithoutExtension(assembly)}/")];
    }

    private IEnumerable<CompiledType> Types(string project)
    {
        foreach (
            IGrouping<TypeDefinitionHandle, TypeDefinitionHandle> parts in _code.TypeDefinitions.GroupBy(
                _names.Outermost
            )
        )
        {
            TypeDefinition type = _code.GetTypeDefinition(parts.Key);
            string[] uses = [.. parts.SelectMany(UsesOf).Distinct()];
            IEnumerable<string> folders = parts.SelectMany(FilesOf).Select(file => FolderOf(file, project));
            foreach (string folder in folders.OfType<string>().Distinct())
            {
                bool isPublic = type.Attributes.HasFlag(TypeAttributes.Public);
                yield return new(_code.GetString(type.Namespace), _code.GetString(type.Name), isPublic, folder, uses);
            }
        }
    }

    private string FolderOf(DocumentHandle file, string project)
    {
        string path = _symbols.GetString(_symbols.GetDocument(file).Name).Replace('\\', '/');
        int start = path.LastIndexOf(project, StringComparison.Ordinal);
        return start < 0 || path.Contains($"/obj{project}", StringComparison.Ordinal)
            ? null
            : string.Join('/', path[(start + project.Length)..].Split('/')[..^1]);
    }

    private IEnumerable<DocumentHandle> FilesOf(TypeDefinitionHandle type)
    {
        foreach (MethodDefinitionHandle method in _code.GetTypeDefinition(type).GetMethods())
        {
            foreach (SequencePoint point in _symbols.GetMethodDebugInformation(method).GetSequencePoints().Take(1))
            {
                yield return point.Document;
            }
        }

        foreach (CustomDebugInformationHandle handle in _symbols.GetCustomDebugInformation(type))
        {
            CustomDebugInformation note = _symbols.GetCustomDebugInformation(handle);
            BlobReader rows = _symbols.GetBlobReader(note.Value);
            while (_symbols.GetGuid(note.Kind) == TypeDocuments && rows.RemainingBytes > 0)
            {
                yield return MetadataTokens.DocumentHandle(rows.ReadCompressedInteger());
            }
        }
    }

    private IEnumerable<string> UsesOf(TypeDefinitionHandle handle)
    {
        TypeDefinition type = _code.GetTypeDefinition(handle);
        IEnumerable<MethodDefinition> methods = type.GetMethods().Select(_code.GetMethodDefinition);
        EntityHandle[] named =
        [
            type.BaseType,
            .. type.GetInterfaceImplementations().Select(one => _code.GetInterfaceImplementation(one).Interface),
            .. type.GetGenericParameters()
                .Concat(methods.SelectMany(method => method.GetGenericParameters()))
                .SelectMany(parameter => _code.GetGenericParameter(parameter).GetConstraints())
                .Select(constraint => _code.GetGenericParameterConstraint(constraint).Type),
            .. methods.SelectMany(HandlesIn),
        ];
        return
        [
            .. named.Where(one => !one.IsNil).SelectMany(_names.In),
            .. type.GetFields().SelectMany(field => _code.GetFieldDefinition(field).DecodeSignature(_names, null)),
            .. methods.SelectMany(method => _names.GetFunctionPointerType(method.DecodeSignature(_names, null))),
        ];
    }

    /// <summary>A body's locals, the exceptions that it catches, and the types and members in its instructions.</summary>
    private List<EntityHandle> HandlesIn(MethodDefinition method)
    {
        if (method.RelativeVirtualAddress == 0)
        {
            return [];
        }

        MethodBodyBlock body = _image.GetMethodBody(method.RelativeVirtualAddress);
        List<EntityHandle> handles = [body.LocalSignature, .. body.ExceptionRegions.Select(region => region.CatchType)];
        BlobReader code = body.GetILReader();
        while (code.RemainingBytes > 0)
        {
            int first = code.ReadByte();
            OperandType operand = Operands[(short)(first == 0xFE ? (first << 8) | code.ReadByte() : first)];
            if (
                operand
                is OperandType.InlineType
                    or OperandType.InlineField
                    or OperandType.InlineMethod
                    or OperandType.InlineTok
            )
            {
                handles.Add(MetadataTokens.EntityHandle(code.ReadInt32()));
                continue;
            }

            int length = operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineI or OperandType.ShortInlineVar or OperandType.ShortInlineBrTarget => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 * code.ReadInt32(),
                _ => 4,
            };
            code.Offset += length;
        }

        return handles;
    }
}
