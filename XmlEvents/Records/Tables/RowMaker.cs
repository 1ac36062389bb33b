namespace XmlEvents.Records.Tables;

/// <summary>Makes a row of each record, on any number of threads, and notes which columns ever match.</summary>
internal sealed class RowMaker(RecordColumn[] columns)
{
    // Each is only ever set, so threads need no lock. A column after one that fails is not tried.
    private readonly bool[] _wasTried = new bool[columns.Length];
    private readonly bool[] _hasMatched = new bool[columns.Length];

    /// <summary>The columns whose paths were followed and never led to anything.</summary>
    public IEnumerable<RecordColumn> Unmatched => columns.Where((_, index) => _wasTried[index] && !_hasMatched[index]);

    public object[] RowOf(RecordNode record)
    {
        object[] row = new object[columns.Length];
        for (int index = 0; index < row.Length; index++)
        {
            bool isFound = false;
            try
            {
                row[index] = columns[index].Read(record, out isFound);
            }
            finally
            {
                Note(ref _wasTried[index], true);
                Note(ref _hasMatched[index], isFound);
            }
        }

        return row;
    }

    /// <summary>Writes only on a change, since writes to a shared cache line slow all workers.</summary>
    private static void Note(ref bool flag, bool holds)
    {
        if (holds && !flag)
        {
            flag = true;
        }
    }
}
