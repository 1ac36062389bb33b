using System.Text;
using XmlEvents.Input;

namespace XmlEvents.Verdicts;

/// <summary>
/// Reads a document again for the text around some places, in flat memory however long its lines are.
/// </summary>
internal sealed class ExcerptReader(IEnumerable<Place> places)
{
    private const int Reach = 60;

    private readonly Queue<Place> _wanted = new(
        places.Where(place => place.IsKnown).Distinct().OrderBy(place => (place.Line, place.Column))
    );
    private readonly Dictionary<Place, SourceExcerpt> _found = [];
    private readonly char[] _recent = new char[4 * Reach];
    private long _line;
    private long _length;
    private long _firstColumn;
    private bool _isAfterReturn;

    public Dictionary<Place, SourceExcerpt> Read(XmlSource source, ScanContext context, ReadMode mode)
    {
        // A pipe has no length and would block; an address would be downloaded again.
        bool isRereadable =
            source.IsStored
            && (
                source.Location is null
                || (source.Location.IsFile && new FileInfo(source.Location.LocalPath) is { Exists: true, Length: > 0 })
            );
        if (_wanted.Count == 0 || !isRereadable)
        {
            return _found;
        }

        try
        {
            using CleanInput input = ReadMode.Result(CleanInput.OpenAsync(source, context, mode));
            _line = input.Start.Line;
            _length = input.Start.Column - 1;
            _firstColumn = input.Start.Column;
            Decoder decoder = Encoding.UTF8.GetDecoder();
            byte[] bytes = new byte[16 << 10];
            char[] chars = new char[17 << 10];
            int count;
            while (_wanted.Count > 0 && (count = ReadMode.Result(input.ReadAsync(bytes))) > 0)
            {
                foreach (char c in chars.AsSpan(0, decoder.GetChars(bytes, 0, count, chars, 0)))
                {
                    Take(c);
                }
            }
        }
        catch (Exception e) when (e is Fault or XmlScanException)
        {
            // The report already holds this error, and the text before it is still of use.
        }

        Cut(long.MaxValue);
        return _found;
    }

    private void Take(char c)
    {
        if (c is not ('\r' or '\n'))
        {
            _recent[_length++ % _recent.Length] = c;
            Cut(_length - Reach);
        }
        else if (c == '\r' || !_isAfterReturn)
        {
            Cut(long.MaxValue);
            _line = _line + 1;
            _length = 0;
            _firstColumn = 1;
        }

        _isAfterReturn = c == '\r';
    }

    /// <summary>Makes the excerpts of this line's places up to a column.</summary>
    private void Cut(long lastColumn)
    {
        while (
            _wanted.TryPeek(out Place place)
            && (place.Line < _line || (place.Line == _line && place.Column <= lastColumn))
        )
        {
            _wanted.Dequeue();
            if (
                place.Line == _line
                && place.Column >= _firstColumn
                && place.Column <= _length + 1
                && _length >= _firstColumn
            )
            {
                long first = Math.Max(_firstColumn, place.Column - Reach);
                string text = new([
                    .. Enumerable
                        .Range(0, (int)(_length - first + 1))
                        .Select(i => _recent[(first - 1 + i) % _recent.Length]),
                ]);
                _found[place] = new(
                    string.Concat(
                        text.EnumerateRunes()
                            .Select(rune => rune.ToString())
                            .Select(c => SafeText.Escape(c) == c ? c : " ")
                    ),
                    (int)(place.Column - first)
                );
            }
        }
    }
}
