namespace XmlEvents;

/// <summary>The kind of an error or a warning. Names and numbers are stable; the tool prints the name.</summary>
public enum XmlErrorCode
{
    /// <summary>The input breaks a well-formedness rule of XML.</summary>
    Malformed = 1,

    /// <summary>The input ends before the document, or its compressed container, does.</summary>
    Truncated = 2,

    /// <summary>The input is empty, or is something else, such as JSON, a zip or an HTML error page.</summary>
    NotXml = 3,

    /// <summary>A byte is wrong for the input's encoding, or the encoding is unknown.</summary>
    BadEncoding = 4,

    /// <summary>Compressed input is damaged.</summary>
    BadCompression = 5,

    /// <summary>The input is past a limit. The message names the option that raises it.</summary>
    LimitExceeded = 6,

    /// <summary>A restricted stream holds a comment, an instruction, a DTD or an entity reference.</summary>
    Restricted = 7,

    /// <summary>The document asks for a resource that it may not load.</summary>
    FetchRefused = 10,

    /// <summary>A DTD or an entity that the document may load is missing or unreadable.</summary>
    FetchFailed = 11,

    /// <summary>
    /// The root element is not one that the DTD or the schemas describe, or there is no DTD to describe it.
    /// </summary>
    InvalidRoot = 20,

    /// <summary>An element or text stands where it is not allowed, or a required element is missing.</summary>
    InvalidContent = 21,

    /// <summary>An attribute is undeclared, missing or has a wrong value.</summary>
    InvalidAttribute = 22,

    /// <summary>An element's text does not fit its type, or a typed value cannot be read.</summary>
    InvalidValue = 23,

    /// <summary>A key, a uniqueness constraint or a reference to an id does not hold.</summary>
    InvalidKey = 24,

    /// <summary>The DTD's own declarations break a validity rule.</summary>
    InvalidDtd = 25,

    /// <summary>The source, or a file that the caller named, does not exist.</summary>
    NotFound = 30,

    /// <summary>
    /// The source could not be read: no permission, a disk fault, or a network fault that retries did not cure.
    /// </summary>
    ReadFailed = 31,

    /// <summary>The source is not the one that a download, a checkpoint or a plan began with.</summary>
    SourceChanged = 32,

    /// <summary>A schema cannot be loaded or compiled.</summary>
    BadSchema = 33,

    /// <summary>Validation was asked for, and there is nothing to validate against.</summary>
    NoSchema = 34,

    /// <summary>A catalog cannot be read.</summary>
    BadCatalog = 35,

    /// <summary>A record selector cannot be understood.</summary>
    BadSelector = 36,

    /// <summary>A checkpoint or a plan is damaged, of a later version, or made for another job.</summary>
    BadCheckpoint = 37,

    /// <summary>A file took longer than its time limit.</summary>
    TimedOut = 38,

    /// <summary>A path asks for something that a record's ancestor did not keep.</summary>
    NotKept = 39,

    /// <summary>
    /// What was asked for cannot be written as a document, such as a change to a record in an entity.
    /// </summary>
    CannotRewrite = 40,

    /// <summary>Warning: the input deviates harmlessly from XML 1.0, and was read.</summary>
    Deviation = 50,

    /// <summary>Warning: the input was changed so that it could be read.</summary>
    Repaired = 51,

    /// <summary>Warning: a DTD could not be had or was ignored, and the document was read without it.</summary>
    DtdSkipped = 52,

    /// <summary>Warning: a selector, or a path to a value, matched nothing.</summary>
    NoMatch = 53,

    /// <summary>Warning: a part of the input, or a constraint, was not checked.</summary>
    Unchecked = 54,

    /// <summary>Warning: an option, a server or a label disagree on the encoding. The message says which won.</summary>
    Overruled = 55,

    /// <summary>Warning: an output cannot hold something of the input. The message says what keeps it.</summary>
    Lossy = 56,

    /// <summary>
    /// Warning: something of a record's ancestors is not at hand, such as a child that comes after it.
    /// </summary>
    OutOfReach = 57,

    /// <summary>Warning: a chunk is larger than was asked for, because what it holds cannot be cut.</summary>
    Oversized = 58,

    /// <summary>Warning: a file that the run did not write has a name like those of its chunks.</summary>
    Leftover = 59,
}
