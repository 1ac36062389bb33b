using System.Xml;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>What a check can ask about the innermost open element, and where its problems go.</summary>
internal interface ICheckedDocument
{
    NodeName Name { get; }

    /// <summary>Where its start tag is.</summary>
    Place Place { get; }

    IXmlNamespaceResolver Namespaces { get; }

    /// <summary>How many attributes it has, with namespace declarations. They can be read at its start only.</summary>
    int AttributeCount { get; }

    /// <summary>The same object for the same name, as a rule.</summary>
    NodeName AttributeName(int index);

    /// <summary>It is good until the next call.</summary>
    ReadOnlySpan<char> AttributeValue(int index);

    /// <summary>Whether the DTD declares an unparsed entity of this name, or that is not to be checked.</summary>
    bool AllowsEntity(string name);

    void Report(XmlErrorCode code, string message, Place place);

    void Report(XmlErrorCode code, string message) => Report(code, message, Place);
}
