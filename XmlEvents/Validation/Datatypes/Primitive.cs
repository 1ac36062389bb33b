using System.Text;
using System.Xml;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Validation.Datatypes;

/// <summary>The value space of a primitive type. Every text that it is given is valid, and normalised.</summary>
internal abstract class Primitive
{
    private const FacetKinds OfAll = FacetKinds.Pattern | FacetKinds.WhiteSpace;
    private const FacetKinds OfMeasured = OfAll | FacetKinds.Enumeration | FacetKinds.Lengths;
    private const FacetKinds OfOrdered = OfAll | FacetKinds.Enumeration | FacetKinds.Bounds;

    // Begins each key. No text of XML holds it, so it also parts the items of a list.
    private readonly char _mark;

    private Primitive(char mark, FacetKinds facets)
    {
        _mark = mark;
        Facets = facets;
    }

    public static Primitive String { get; } = new Characters('\x01');
    public static Primitive AnyUri { get; } = new Characters('\x02');
    public static Primitive QName { get; } = new QualifiedName('\x03');
    public static Primitive Notation { get; } = new QualifiedName('\x04');
    public static Primitive HexBinary { get; } = new Hex('\x05');
    public static Primitive Base64Binary { get; } = new Base64('\x06');
    public static Primitive Boolean { get; } = new Truth('\x07');
    public static Primitive Duration { get; } = new Period('\x08');
    public static Primitive Decimal { get; } = new Exact('\x0B');
    public static Primitive Float { get; } = new Floating('\x0C', isSingle: true);
    public static Primitive Double { get; } = new Floating('\x0E', isSingle: false);

    /// <summary>The facets that apply.</summary>
    public FacetKinds Facets { get; }

    /// <summary>The date or time type with these fields.</summary>
    public static Primitive Moment(MomentFields fields) => new Instant((char)('\x10' + (int)fields), fields);

    /// <summary>Adds the key of a value, whose prefix, if it has one, is bound.</summary>
    public void WriteKey(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key)
    {
        key.Append(_mark);
        Write(text, namespaces, key);
    }

    /// <summary>What the length facets count, or null if they always hold.</summary>
    public virtual long? Length(ReadOnlySpan<char> text) => null;

    /// <summary>Below, at or above zero; null if the two have no order.</summary>
    public virtual int? Compare(ReadOnlySpan<char> left, ReadOnlySpan<char> right) => null;

    protected abstract void Write(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key);

    private sealed class Characters(char mark) : Primitive(mark, OfMeasured)
    {
        public override long? Length(ReadOnlySpan<char> text)
        {
            int length = text.Length;
            foreach (char unit in Ascii.IsValid(text) ? [] : text)
            {
                length -= char.IsLowSurrogate(unit) ? 1 : 0;
            }

            return length;
        }

        protected override void Write(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key) =>
            key.Append(text);
    }

    private sealed class QualifiedName(char mark) : Primitive(mark, OfMeasured)
    {
        protected override void Write(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key)
        {
            int colon = text.IndexOf(':');
            key.Append(text[(colon + 1)..]);
            key.Append(' ');
            key.Append(namespaces?.LookupNamespace(text[..Math.Max(colon, 0)].ToString()));
        }
    }

    private sealed class Hex(char mark) : Primitive(mark, OfMeasured)
    {
        public override long? Length(ReadOnlySpan<char> text) => text.Length / 2;

        protected override void Write(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key) =>
            text.ToUpperInvariant(key.Extend(text.Length));
    }

    private sealed class Base64(char mark) : Primitive(mark, OfMeasured)
    {
        public override long? Length(ReadOnlySpan<char> text) => XsdBinary.Base64Length(text);

        protected override void Write(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key)
        {
            foreach (Range run in text.Split(' '))
            {
                key.Append(text[run]);
            }
        }
    }

    private sealed class Truth(char mark) : Primitive(mark, OfAll)
    {
        protected override void Write(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key) =>
            key.Append(text is "true" or "1" ? "true" : "false");
    }

    private sealed class Exact(char mark) : Primitive(mark, OfOrdered | FacetKinds.Digits)
    {
        public override int? Compare(ReadOnlySpan<char> left, ReadOnlySpan<char> right) =>
            XsdDecimal.Of(left).CompareTo(XsdDecimal.Of(right));

        protected override void Write(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key)
        {
            var value = XsdDecimal.Of(text);
            key.Append(value.IsNegative ? "-" : "");
            key.Append(value.Whole);
            key.Append(value.Fraction.IsEmpty ? "" : ".");
            key.Append(value.Fraction);
        }
    }

    private sealed class Floating(char mark, bool isSingle) : Primitive(mark, OfOrdered)
    {
        public override int? Compare(ReadOnlySpan<char> left, ReadOnlySpan<char> right) =>
            XsdFloat.Compare(Read(left), Read(right));

        // XSD 1.0 has one zero.
        protected override void Write(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key) =>
            key.Append(Read(text) is not 0 and var value ? BitConverter.DoubleToInt64Bits(value) : 0);

        private double Read(ReadOnlySpan<char> text) => isSingle ? XsdFloat.Of<float>(text) : XsdFloat.Of<double>(text);
    }

    private sealed class Period(char mark) : Primitive(mark, OfOrdered)
    {
        public override int? Compare(ReadOnlySpan<char> left, ReadOnlySpan<char> right) =>
            XsdDuration.Of(left).CompareTo(XsdDuration.Of(right));

        protected override void Write(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key)
        {
            var value = XsdDuration.Of(text);
            key.Append(value.IsNegative ? '-' : '+');
            key.AppendWhole(value.Months);
            key.AppendWhole(value.Seconds);
            key.Append(value.Fraction);
        }
    }

    private sealed class Instant(char mark, MomentFields fields) : Primitive(mark, OfOrdered)
    {
        public override int? Compare(ReadOnlySpan<char> left, ReadOnlySpan<char> right) =>
            XsdMoment.Of(left, fields).CompareTo(XsdMoment.Of(right, fields));

        protected override void Write(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder key)
        {
            var value = XsdMoment.Of(text, fields);
            key.Append(value.Zone is null ? 'L' : 'Z');
            key.AppendWhole(value.Seconds());
            key.Append(value.Fraction);
        }
    }
}
