using System.Buffers;
using System.Text;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Reader.Feed;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Gets the DTD for a DOCTYPE's bytes, and says what is wrong with them as the reader would of any others.
/// </summary>
internal static class DoctypeReader
{
    private static readonly byte[] Empty = "<!DOCTYPE ignored>"u8.ToArray();

    /// <summary>
    /// Passes over a DOCTYPE. The document gets the DTD that the options give to one that declares nothing.
    /// </summary>
    public static Dtd Ignore(Scanner scanner, ReadOnlySpan<byte> written, bool isCut)
    {
        if (isCut)
        {
            throw scanner.Errors.Truncated(written, "");
        }

        const string Message = "The DOCTYPE was passed over, as the IgnoreDtd option (--ignore-dtd) says.";
        scanner.Job.Context.Warn(XmlErrorCode.DtdSkipped, Message, scanner.Place);
        return Read(scanner, Empty, [], isCut: false);
    }

    /// <param name="scanner">The scanner, which has reached the DOCTYPE.</param>
    /// <param name="doctype">Its bytes, repaired if that is on; null if the document has none.</param>
    /// <param name="written">The same as they were written.</param>
    /// <param name="isCut">Whether the input ends inside it.</param>
    public static Dtd Read(Scanner scanner, ReadOnlyMemory<byte>? doctype, ReadOnlySpan<byte> written, bool isCut)
    {
        ReadOnlySpan<byte> bytes = doctype.GetValueOrDefault().Span;
        int decodable = DecodableLength(bytes, out bool endsInCharacter);
        PlaceMap places = scanner.Cursor.Reader.Places;
        DamageAdvice advice = scanner.Advice;
        try
        {
            string? text = doctype is null ? null : Encoding.UTF8.GetString(bytes[..decodable]);
            Dtd dtd = scanner.Job.GetDtd(text, places.RepairedStart);
            if (scanner.Options.NamespaceConformant && dtd.NamespaceFault is { } fault)
            {
                throw fault.Origin.Fault(XmlErrorCode.Malformed, fault.Message);
            }

            return dtd;
        }
        catch (Fault fault)
            when (fault.Detail == FaultDetail.AtEndOfDoctype && decodable < bytes.Length && !endsInCharacter)
        {
            Place place = places.Undo(places.RepairedStart.After(bytes[..decodable]));
            string remedy = advice.ForDoctypeText(doctype!.Value, places.RepairedStart, place);
            throw scanner.Cursor.ErrorAt(scanner.Job.Encoding.Refuse(bytes[decodable..]).With(remedy), place);
        }
        catch (Fault fault) when (fault.Detail == FaultDetail.AtEndOfDoctype && isCut)
        {
            throw scanner.Errors.Truncated(written, advice.ForDoctype(written, isInDocument: true, isWhole: false));
        }
        catch (Fault fault) when (fault.Detail is FaultDetail.InDoctype or FaultDetail.AtEndOfDoctype)
        {
            Site site = fault.Site!;
            string remedy =
                advice.ForDoctypeText(doctype.GetValueOrDefault(), places.RepairedStart, site.Place)
                + advice.ForDoctype(written, isInDocument: true, isWhole: !isCut);
            Place place = site.Place with { Column = places.Undo(site.Place).Column };
            throw scanner.Errors.Of(fault.With(remedy).In(site with { Place = place }));
        }
        catch (Fault fault) when (fault.Detail == FaultDetail.InDtdFile)
        {
            throw scanner.Errors.Of(fault.With(advice.ForDoctype(written, isInDocument: false, isWhole: !isCut)));
        }
        catch (Fault fault)
        {
            bool isOfFile = fault.Code is XmlErrorCode.FetchFailed or XmlErrorCode.FetchRefused;
            throw scanner.Cursor.Error(
                isOfFile ? fault.With(advice.ForDoctype(written, isInDocument: false, isWhole: !isCut)) : fault
            );
        }
    }

    private static int DecodableLength(ReadOnlySpan<byte> bytes, out bool endsInCharacter)
    {
        int length = System.Text.Unicode.Utf8.IsValid(bytes) ? bytes.Length : 0;
        OperationStatus status;
        while ((status = Rune.DecodeFromUtf8(bytes[length..], out _, out int size)) == OperationStatus.Done)
        {
            length += size;
        }

        endsInCharacter = status == OperationStatus.NeedMoreData;
        return length;
    }
}
