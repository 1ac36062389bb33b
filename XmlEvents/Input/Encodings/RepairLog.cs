namespace XmlEvents.Input.Encodings;

/// <summary>The kinds of repair, which are counted apart.</summary>
internal enum RepairKind
{
    Control,
    Nul,
    HtmlEntity,
    Ampersand,
    SurrogatePair,

    /// <summary>U+FFFE or U+FFFF.</summary>
    NonCharacter,

    /// <summary>A reference to half a surrogate pair, or to a number past U+10FFFF.</summary>
    NoCharacter,
    StrayByte,

    /// <summary>A passage of <see cref="Encodings.ScriptWords"/>.</summary>
    ScriptWords,
}

/// <summary>Counts repairs, from any thread, for one warning a kind.</summary>
internal sealed class RepairLog
{
    private readonly SortedDictionary<RepairKind, (long Count, Place First)> _kinds = [];

    /// <summary>How the first passage of a script's words starts, quoted.</summary>
    public string FirstWords { get; set; } = "";

    public void Add(RepairKind kind, Place place, long times = 1)
    {
        lock (_kinds)
        {
            (long count, Place first) = _kinds.GetValueOrDefault(kind, (0, place));
            _kinds[kind] = (count + times, place.IsBefore(first) ? place : first);
        }
    }

    /// <summary>Adds these counts, which are final, to another log.</summary>
    public void AddTo(RepairLog total)
    {
        foreach ((RepairKind kind, (long count, Place first)) in _kinds)
        {
            total.Add(kind, first, count);
        }
    }

    public void Report(ScanContext context)
    {
        lock (_kinds)
        {
            foreach ((RepairKind kind, (long count, Place first)) in _kinds)
            {
                string s = count == 1 ? "" : "s";
                string what = kind switch
                {
                    RepairKind.Control => $"control character{s} dropped",
                    RepairKind.Nul => $"NUL{s} dropped",
                    RepairKind.HtmlEntity => count == 1
                        ? "HTML entity read as its character"
                        : "HTML entities read as their characters",
                    RepairKind.SurrogatePair => $"surrogate pair{s} joined from two references",
                    RepairKind.NonCharacter => $"noncharacter{s} (U+FFFE or U+FFFF) dropped",
                    RepairKind.NoCharacter => $"reference{s} to no character read as U+FFFD",
                    RepairKind.StrayByte => $"stray byte sequence{s} replaced by U+FFFD",
                    RepairKind.ScriptWords => $"passage{s} of words outside the root dropped",
                    _ => $"bare ampersand{s} read as text",
                };
                string quote = kind == RepairKind.ScriptWords ? $" It starts with {FirstWords}." : "";
                context.Warn(
                    XmlErrorCode.Repaired,
                    $"{SafeText.Number(count)} {what}; the first is here.{quote}",
                    first
                );
            }
        }
    }
}
