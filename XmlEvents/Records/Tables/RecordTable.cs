using System.Collections;
using System.Collections.ObjectModel;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;

namespace XmlEvents.Records.Tables;

/// <summary>Shows rows to ADO.NET. A getter gives a value only in its column's own type.</summary>
internal sealed class RecordTable : DbDataReader, IDbColumnSchemaGenerator
{
    private readonly TableSchema _schema;
    private readonly RowSource _rows;

    // Read on opening, so that HasRows never waits.
    private object[]? _first;
    private object[]? _current;
    private bool _isPastResult;
    private bool _isClosed;

    private RecordTable(TableSchema schema, RowSource rows, object[]? first)
    {
        _schema = schema;
        _rows = rows;
        _first = first;
        HasRows = first is not null;
    }

    public override bool HasRows { get; }

    public override int FieldCount => _schema.Columns.Length;

    public override int Depth => 0;

    public override int RecordsAffected => -1;

    public override bool IsClosed => _isClosed;

    private object[] Current
    {
        get
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            return _current ?? throw new InvalidOperationException("There is no row until Read has returned true.");
        }
    }

    public override object this[int ordinal] => GetValue(ordinal);

    public override object this[string name] => GetValue(GetOrdinal(name));

    public static async ValueTask<DbDataReader> OpenAsync(
        RecordSources sources,
        string selector,
        IEnumerable<RecordColumn> columns,
        RecordOptions? options,
        ReadMode mode
    )
    {
        mode.Cancellation.ThrowIfCancellationRequested();
        var schema = new TableSchema(columns);
        var rows = new RowSource(sources, selector, schema, options, mode.IsAsync);
        return new RecordTable(schema, rows, await rows.NextAsync(mode.Cancellation).ConfigureAwait(false));
    }

    public override bool Read()
    {
        ValueTask<bool> next = MoveNextAsync(default);
        return next.IsCompleted ? next.GetAwaiter().GetResult() : next.AsTask().GetAwaiter().GetResult();
    }

    public override Task<bool> ReadAsync(CancellationToken cancellationToken) =>
        cancellationToken.IsCancellationRequested
            ? Task.FromCanceled<bool>(cancellationToken)
            : MoveNextAsync(cancellationToken).AsTask();

    /// <summary>There is one result, so this gives up the rest of it.</summary>
    public override bool NextResult()
    {
        LeaveResultAsync().AsTask().GetAwaiter().GetResult();
        return false;
    }

    public override async Task<bool> NextResultAsync(CancellationToken cancellationToken)
    {
        await LeaveResultAsync().ConfigureAwait(false);
        return false;
    }

    public override void Close() => CloseAsync().GetAwaiter().GetResult();

    public override Task CloseAsync()
    {
        _isClosed = true;
        return LeaveResultAsync().AsTask();
    }

    public override async ValueTask DisposeAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        await base.DisposeAsync().ConfigureAwait(false);
    }

    public override DataTable GetSchemaTable() => _schema.ToTable();

    public ReadOnlyCollection<DbColumn> GetColumnSchema() => _schema.ToColumns();

    public override string GetName(int ordinal) => _schema.Columns[ordinal].Name;

    public override int GetOrdinal(string name) => _schema.OrdinalOf(name);

    [return: DynamicallyAccessedMembers(RecordColumn.Members)]
    public override Type GetFieldType(int ordinal) => _schema.Columns[ordinal].DataType;

    public override string GetDataTypeName(int ordinal) => GetFieldType(ordinal).Name;

    public override IEnumerator GetEnumerator() => new DbEnumerator(this);

    public override bool IsDBNull(int ordinal) => Current[ordinal] is DBNull;

    public override object GetValue(int ordinal) => Current[ordinal];

    public override int GetValues(object[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        int count = Math.Min(values.Length, FieldCount);
        Array.Copy(Current, values, count);
        return count;
    }

    /// <summary>A null can be had as a nullable value type, or as <see cref="DBNull"/>.</summary>
    public override T GetFieldValue<T>(int ordinal) =>
        Current[ordinal] switch
        {
            T value => value,
            DBNull when Nullable.GetUnderlyingType(typeof(T)) == GetFieldType(ordinal) => default!,
            DBNull => throw NotA<T>(ordinal, "is null in this row, which IsDBNull tells"),
            _ => throw NotA<T>(ordinal, $"has the type {GetDataTypeName(ordinal)}"),
        };

    public override bool GetBoolean(int ordinal) => GetFieldValue<bool>(ordinal);

    public override byte GetByte(int ordinal) => GetFieldValue<byte>(ordinal);

    public override char GetChar(int ordinal) => GetFieldValue<char>(ordinal);

    public override short GetInt16(int ordinal) => GetFieldValue<short>(ordinal);

    public override int GetInt32(int ordinal) => GetFieldValue<int>(ordinal);

    public override long GetInt64(int ordinal) => GetFieldValue<long>(ordinal);

    public override float GetFloat(int ordinal) => GetFieldValue<float>(ordinal);

    public override double GetDouble(int ordinal) => GetFieldValue<double>(ordinal);

    public override decimal GetDecimal(int ordinal) => GetFieldValue<decimal>(ordinal);

    public override DateTime GetDateTime(int ordinal) => GetFieldValue<DateTime>(ordinal);

    public override Guid GetGuid(int ordinal) => GetFieldValue<Guid>(ordinal);

    public override string GetString(int ordinal) => GetFieldValue<string>(ordinal);

    public override long GetBytes(int ordinal, long dataOffset, byte[]? buffer, int bufferOffset, int length) =>
        Copy(GetFieldValue<byte[]>(ordinal), dataOffset, buffer, bufferOffset, length);

    public override long GetChars(int ordinal, long dataOffset, char[]? buffer, int bufferOffset, int length) =>
        Copy(GetString(ordinal).AsSpan(), dataOffset, buffer, bufferOffset, length);

    /// <summary>
    /// Copies a part of a value and returns its length; without a buffer, returns the length of the whole.
    /// </summary>
    private static int Copy<T>(ReadOnlySpan<T> value, long dataOffset, T[]? buffer, int bufferOffset, int length)
    {
        if (buffer is null)
        {
            return value.Length;
        }

        ArgumentOutOfRangeException.ThrowIfNegative(dataOffset);
        ReadOnlySpan<T> rest = value[(int)Math.Min(dataOffset, value.Length)..];
        int count = Math.Min(rest.Length, length);
        rest[..count].CopyTo(buffer.AsSpan(bufferOffset));
        return count;
    }

    private async ValueTask<bool> MoveNextAsync(CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(_isClosed, this);
        _current = _first;
        _first = null;
        _current ??= _isPastResult ? null : await _rows.NextAsync(cancellation).ConfigureAwait(false);
        return _current is not null;
    }

    private ValueTask LeaveResultAsync()
    {
        _isPastResult = true;
        _first = null;
        _current = null;
        return _rows.DisposeAsync();
    }

    private InvalidCastException NotA<T>(int ordinal, string why) =>
        new($"The column {SafeText.Quote(GetName(ordinal))} cannot be read as {typeof(T).Name}: it {why}.");
}
