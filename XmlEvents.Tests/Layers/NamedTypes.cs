using System.Collections.Immutable;
using System.Reflection.Metadata;

namespace XmlEvents.Tests;

/// <summary>Gives the full names of the outermost types that a handle or a signature names.</summary>
internal sealed class NamedTypes(MetadataReader code) : ISignatureTypeProvider<string[], object>
{
    public TypeDefinitionHandle Outermost(TypeDefinitionHandle type) =>
        code.GetTypeDefinition(type).GetDeclaringType() is { IsNil: false } outer ? Outermost(outer) : type;

    /// <summary>A member stands for the type that declares it, and for its type arguments.</summary>
    public string[] In(EntityHandle handle) =>
        handle.Kind switch
        {
            HandleKind.TypeDefinition => GetTypeFromDefinition(code, (TypeDefinitionHandle)handle, 0),
            HandleKind.TypeReference => GetTypeFromReference(code, (TypeReferenceHandle)handle, 0),
            HandleKind.TypeSpecification => GetTypeFromSpecification(code, null, (TypeSpecificationHandle)handle, 0),
            HandleKind.FieldDefinition => In(code.GetFieldDefinition((FieldDefinitionHandle)handle).GetDeclaringType()),
            HandleKind.MethodDefinition => In(
                code.GetMethodDefinition((MethodDefinitionHandle)handle).GetDeclaringType()
            ),
            HandleKind.MemberReference => In(code.GetMemberReference((MemberReferenceHandle)handle).Parent),
            HandleKind.MethodSpecification => In(code.GetMethodSpecification((MethodSpecificationHandle)handle)),
            HandleKind.StandaloneSignature => In(code.GetStandaloneSignature((StandaloneSignatureHandle)handle)),
            _ => throw new ArgumentException($"A {handle.Kind} is no type and no member.", nameof(handle)),
        };

    public string[] GetTypeFromDefinition(MetadataReader reader, TypeDefinitionHandle handle, byte rawTypeKind)
    {
        TypeDefinition type = code.GetTypeDefinition(Outermost(handle));
        return [$"{code.GetString(type.Namespace)}.{code.GetString(type.Name)}"];
    }

    public string[] GetTypeFromReference(MetadataReader reader, TypeReferenceHandle handle, byte rawTypeKind)
    {
        TypeReference type = code.GetTypeReference(handle);
        return type.ResolutionScope.Kind == HandleKind.TypeReference
            ? In(type.ResolutionScope)
            : [$"{code.GetString(type.Namespace)}.{code.GetString(type.Name)}"];
    }

    public string[] GetTypeFromSpecification(
        MetadataReader reader,
        object genericContext,
        TypeSpecificationHandle handle,
        byte rawTypeKind
    ) => code.GetTypeSpecification(handle).DecodeSignature(this, null);

    public string[] GetGenericInstantiation(string[] genericType, ImmutableArray<string[]> typeArguments) =>
        Join([genericType, .. typeArguments]);

    public string[] GetFunctionPointerType(MethodSignature<string[]> signature) =>
        Join([signature.ReturnType, .. signature.ParameterTypes]);

    public string[] GetArrayType(string[] elementType, ArrayShape shape) => elementType;

    public string[] GetSZArrayType(string[] elementType) => elementType;

    public string[] GetByReferenceType(string[] elementType) => elementType;

    public string[] GetPointerType(string[] elementType) => elementType;

    public string[] GetPinnedType(string[] elementType) => elementType;

    public string[] GetModifiedType(string[] modifier, string[] unmodifiedType, bool isRequired) => unmodifiedType;

    public string[] GetPrimitiveType(PrimitiveTypeCode typeCode) => [];

    public string[] GetGenericMethodParameter(object genericContext, int index) => [];

    public string[] GetGenericTypeParameter(object genericContext, int index) => [];

    private static string[] Join(IEnumerable<string[]> parts) => [.. parts.SelectMany(names => names)];

    private string[] In(MethodSpecification call) => Join([In(call.Method), .. call.DecodeSignature(this, null)]);

    private string[] In(StandaloneSignature locals) => Join(locals.DecodeLocalSignature(this, null));
}
