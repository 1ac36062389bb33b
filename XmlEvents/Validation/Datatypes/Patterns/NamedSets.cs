using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml;

namespace XmlEvents.Validation.Datatypes.Patterns;

/// <summary>The sets that XSD patterns name: <c>\d</c> and its kin, Unicode categories and blocks.</summary>
internal static class NamedSets
{
    // In the order of UnicodeCategory.
    private static readonly string[] CategoryNames =
        "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Zs Zl Zp Cc Cf Cs Co Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Cn".Split(' ');
    private static readonly Lazy<List<(int, int)>[]> Categories = new(ReadCategories);
    private static readonly ConcurrentDictionary<char, CharSet?> Escapes = [];
    private static readonly ConcurrentDictionary<string, CharSet> Properties = [];

    public static CharSet Dot { get; } = CharSet.Of("\r\n").Complement();

    /// <summary>The set of a backslash and an ASCII letter, or null if there is none.</summary>
    public static CharSet? Escape(char letter) => Escapes.GetOrAdd(letter, _ => letter switch
            {
                's' => CharSet.Of(" \t\r\n"),
                'i' => Units(c => c == ':' || XmlConvert.IsStartNCNameChar(c)),
                'c' => Units(c => c == ':' || XmlConvert.IsNCNameChar(c)),
                'd' => Property("Nd"),
                'w' => CharSet.Union([Property("P")!, Property("Z")!, Property("C")!]).Complement(),
                'S' or 'I' or 'C' or 'D' or 'W' => Escape(char.ToLowerInvariant(letter))!.Complement(),
                _ => null,
            });

    /// <summary>The set of <c>\p{name}</c>, or null if there is none.</summary>
    public static CharSet? Property(string name) =>
        Properties.GetValueOrDefault(name)
        ?? (FindProperty(name) is { } found ? Properties.GetOrAdd(name, found) : null);

    private static CharSet? FindProperty(string name)
    {
        int[] categories =
        [
            .. Enumerable
                .Range(0, CategoryNames.Length)
                .Where(i => name.Length > 0 && CategoryNames[i].StartsWith(name, StringComparison.Ordinal)),
        ];
        return categories.Length > 0 ? new(categories.SelectMany(i => Categories.Value[i])) : Block(name);
    }

    // .NET knows only the blocks below U+10000.
    private static CharSet? Block(string name) =>
        name switch
        {
            "IsOldItalic" => new((0x10300, 0x1032F)),
            "IsGothic" => new((0x10330, 0x1034F)),
            "IsDeseret" => new((0x10400, 0x1044F)),
            "IsByzantineMusicalSymbols" => new((0x1D000, 0x1D0FF)),
            "IsMusicalSymbols" => new((0x1D100, 0x1D1FF)),
            "IsMathematicalAlphanumericSymbols" => new((0x1D400, 0x1D7FF)),
            "IsCJKUnifiedIdeographsExtensionB" => new((0x20000, 0x2A6D6)),
            "IsCJKCompatibilityIdeographsSupplement" => new((0x2F800, 0x2FA1F)),
            "IsTags" => new((0xE0000, 0xE007F)),
            "IsPrivateUse" => new((0xE000, 0xF8FF), (0xF0000, 0xFFFFD), (0x100000, 0x10FFFD)),
            ['I', 's', ..] when name.All(c => char.IsAsciiLetterOrDigit(c) || c == '-') => PlatformBlock(name),
            _ => null,
        };

    private static CharSet? PlatformBlock(string name)
    {
        try
        {
            var block = new Regex($@"\p{{{name}}}");
            return Units(c => block.IsMatch([c]));
        }
        catch (RegexParseException)
        {
            return null;
        }
    }

    private static CharSet Units(Func<char, bool> isMember) =>
        new(Enumerable.Range(0, 0x10000).Where(c => isMember((char)c)).Select(c => (c, c)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<(int, int)>[] ReadCategories()
    {
        List<(int, int)>[] ranges = [.. CategoryNames.Select(_ => new List<(int, int)>())];
        for (int first = 0, next; first <= 0x10FFFF; first = next)
        {
            UnicodeCategory category = CharUnicodeInfo.GetUnicodeCategory(first);
            next = first + 1;
            while (next <= 0x10FFFF && CharUnicodeInfo.GetUnicodeCategory(next) == category)
            {
                next++;
            }

            ranges[(int)category].Add((first, next - 1));
        }

        return ranges;
    }
}
