using System.Diagnostics.CodeAnalysis;
using XmlEvents.Query;

namespace XmlEvents;

/// <summary>A column of a table of records: its name, its type, and where its value comes from.</summary>
public sealed class RecordColumn
{
    /// <summary>What <see cref="System.Data.Common.DbDataReader.GetFieldType"/> promises of a type.</summary>
    internal const DynamicallyAccessedMemberTypes Members =
        DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.PublicProperties;

    private readonly Cell _read;

    private RecordColumn(string name, [DynamicallyAccessedMembers(Members)] Type type, ValuePath? path, Cell read)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        Name = name;
        DataType = Nullable.GetUnderlyingType(type) ?? type;
        AllowsNull = !type.IsValueType || DataType != type;
        Path = path;
        _read = read;
    }

    private delegate object? Cell(RecordNode record, out bool isFound);

    /// <summary>The column's name.</summary>
    public string Name { get; }

    [DynamicallyAccessedMembers(Members)]
    internal Type DataType { get; }

    internal bool AllowsNull { get; }

    /// <summary>Null for a column that a function computes.</summary>
    internal ValuePath? Path { get; }

    /// <summary>A column that holds what <see cref="ElementValues.Get{T}(ElementNode, string)"/> reads.</summary>
    /// <typeparam name="T">The type of its values. The column allows nulls if the type does.</typeparam>
    /// <param name="name">The column's name.</param>
    /// <param name="path">The path from the record. What it reaches of an ancestor's earlier children is kept.</param>
    /// <exception cref="ArgumentException">The name is empty, or the path cannot be understood.</exception>
    /// <exception cref="NotSupportedException">The type has no form in XSD.</exception>
    public static RecordColumn Of<[DynamicallyAccessedMembers(Members)] T>(string name, string path) =>
        At(name, ValuePath.Of(path), ValueReader<T>.Standard);

    /// <summary>
    /// A column that holds what <see cref="ElementValues.Get{T}(ElementNode, string, Func{string, T})"/> reads.
    /// </summary>
    /// <typeparam name="T">The type of its values. The column allows nulls if the type does.</typeparam>
    /// <param name="name">The column's name.</param>
    /// <param name="path">The path from the record.</param>
    /// <param name="parse">Reads the trimmed text, on the workers.</param>
    public static RecordColumn Of<[DynamicallyAccessedMembers(Members)] T>(
        string name,
        string path,
        Func<string, T> parse
    ) => At(name, ValuePath.Of(path), ValueReader<T>.Using(parse));

    /// <summary>A column that a function computes, such as the record's number or a joined list.</summary>
    /// <typeparam name="T">The type of its values. The column allows nulls if the type does.</typeparam>
    /// <param name="name">The column's name.</param>
    /// <param name="compute">Runs on the workers, on several records at once.</param>
    public static RecordColumn Of<[DynamicallyAccessedMembers(Members)] T>(string name, Func<RecordNode, T> compute)
    {
        ArgumentNullException.ThrowIfNull(compute);
        return new(name, typeof(T), null, (RecordNode record, out bool isFound) =>
        {
            isFound = true;
            return compute(record);
        });
    }

    /// <summary>The record's value, or <see cref="DBNull"/>.</summary>
    /// <param name="record">The record.</param>
    /// <param name="isFound">Set if the path led to anything, also if that cannot be read.</param>
    internal object Read(RecordNode record, out bool isFound) => _read(record, out isFound) ?? DBNull.Value;

    private static RecordColumn At<[DynamicallyAccessedMembers(Members)] T>(
        string name,
        ValuePath path,
        ValueReader<T> reader
    ) => new(name, typeof(T), path, (RecordNode record, out bool isFound) => reader.One(record, path, out isFound));
}
