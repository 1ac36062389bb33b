using System.Buffers;
using System.Text;
using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds.Reading;

/// <summary>Reads what an entity declaration says after the name, and the identifiers of other declarations.</summary>
internal sealed class EntityParser(DtdInput input)
{
    private static readonly SearchValues<char> PublicIdCharacters = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 \n\r-'()+,./:=?;!*#@$_%"
    );

    private readonly StringBuilder _value = new();

    public EntityDeclaration Read(string name, Origin origin, bool isParameter)
    {
        if (input.Rest is ['"' or '\'', ..])
        {
            return new(name, origin) { Value = ReadValue() };
        }

        ExternalIdentifier identifier = ReadIdentifier() ?? throw input.Expected("a value in quotes, SYSTEM or PUBLIC");
        string? notation = null;
        if (input.SkipSpace() && !isParameter && input.TakeWord("NDATA"))
        {
            input.RequireSpace();
            notation = input.TakeName("a notation's name");
        }

        return new(name, origin) { Identifier = identifier, Notation = notation };
    }

    /// <summary>Reads SYSTEM or PUBLIC with their literals; null if neither is there.</summary>
    /// <param name="mayLackSystemId">Whether a public identifier may stand alone, as in a notation.</param>
    public ExternalIdentifier? ReadIdentifier(bool mayLackSystemId = false)
    {
        string? publicId = null;
        if (input.TakeWord("PUBLIC"))
        {
            input.RequireSpace();
            publicId = ReadPublicId();
        }
        else if (!input.TakeWord("SYSTEM"))
        {
            return null;
        }

        bool hasSpace = input.SkipSpace();
        if (mayLackSystemId && publicId is not null && input.Rest is not ['"' or '\'', ..])
        {
            return new(null, publicId);
        }

        return hasSpace
            ? new(input.TakeLiteral("a system identifier"), publicId)
            : throw input.Expected("a space and a system identifier");
    }

    private string ReadPublicId()
    {
        Origin origin = input.Here;
        string id = input.TakeLiteral("a public identifier");
        int wrong = id.AsSpan().IndexOfAnyExcept(PublicIdCharacters);
        if (wrong >= 0)
        {
            string message = $"A public identifier cannot hold {SafeText.Quote(id[wrong..(wrong + 1)])}.";
            throw origin.Fault(XmlErrorCode.Malformed, message);
        }

        return ExternalId.Normalize(id);
    }

    /// <summary>Parameter entities and characters are put in at once. General entities wait for a reference.</summary>
    private string ReadValue()
    {
        DtdFrame own = input.Frame;
        char quote = input.Rest[0];
        input.Advance(1);
        _value.Clear();
        while (true)
        {
            ReadOnlySpan<char> rest = input.Rest;
            int length = input.Frame == own ? rest.IndexOfAny('%', '&', quote) : rest.IndexOfAny('%', '&');
            if (length < 0 && input.Frame == own)
            {
                throw input.Unended("literal");
            }

            _value.Append(length < 0 ? rest : rest[..length]);
            input.Advance(length < 0 ? rest.Length : length);
            switch (input.Rest)
            {
                case []:
                    input.Leave();
                    break;
                case ['%', ..]:
                    input.EnterInsideDeclaration();
                    break;
                case ['&', ..]:
                    TakeReference();
                    break;
                default:
                    input.Advance(1);
                    return _value.ToString();
            }
        }
    }

    private void TakeReference()
    {
        ReadOnlySpan<char> reference = NameRules.ReferenceIn(input.Rest);
        if (reference.IsEmpty)
        {
            input.Advance(1);
            throw input.Expected("a reference after '&'");
        }

        int length = reference.Length + "&;".Length;
        _value.Append(
            reference[0] != '#'
                ? input.Rest[..length]
                : NameRules.CharacterOf(reference)
                    ?? throw input.Error($"&{reference}; is no character that XML allows.")
        );
        input.Advance(length);
    }
}
