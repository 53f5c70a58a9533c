using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Exchange.Tests.BadInput;

/// <summary>
/// Makes seeded mutations of good inputs. EXCHANGE_FUZZ multiplies the number that each test tries, and EXCHANGE_SEED gives others.
/// Text is Latin-1 throughout, so that a character stands for a byte.
/// </summary>
internal sealed partial class Fuzzer(params string[] words)
{
    private static readonly string[] Awkward =
    [
        "", "", " ", "0", "1", "2", "-1", "+1", "00", "1.", ".", "0.00001", "0.000001", "1e3", "1e999", "1,5", "1,234", "NaN", "255", "256", "65535", "65536", "2147483647",
        "2147483648", "4294967295", "4294967296", "9999999999", "9999999999.99999", "999999999999999999", "9223372036854775807", "9223372036854775808",
        "79228162514264337593543950335", "79228162514264337593543950336", "0.0000000000000000000000000001", "\0", "\t", "\r", "\u001B[2J", "\u00E9", "\u00FF\u00FE",
        "\u00C3\u00A9", "\u00D9\u00A1", "\u00E2\u0080\u00AE", "\u00F0\u009F\u0098\u0080", "\"", "'", "\\", "{0}", "%s", "=", new('9', 400), new('x', 3_000),
    ];

    private static readonly long[] Edges = [0, 1, 2, -1, 0x7F, 0x80, 0xFF, 0x7FFF, 0xFFFF, int.MaxValue, int.MinValue, uint.MaxValue, long.MaxValue, long.MinValue, 999_999_999_999_999];

    public Random Random { get; } = new(Setting("EXCHANGE_SEED"));

    public static int Times(int usually) => usually * Setting("EXCHANGE_FUZZ");

    /// <summary>The bytes that this thread allocates for some work.</summary>
    public static long Allocated(Action work)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>Holds each input to a property, and names the one that breaks it.</summary>
    public static void Check<T>(int usually, Func<T> next, Action<T> property) =>
        CheckAsync(usually, next, input =>
        {
            property(input);
            return Task.CompletedTask;
        }).GetAwaiter().GetResult();

    public static async Task CheckAsync<T>(int usually, Func<T> next, Func<T, Task> property)
    {
        for (int number = 1, count = Times(usually); number <= count; number++)
        {
            var input = next();
            try
            {
                await property(input);
            }
            catch (Exception failure)
            {
                string shown = input is byte[] bytes ? Convert.ToHexString(bytes) : Runs().Replace($"{input}", "$1...").Replace("\0", "\\0");
                throw new InvalidOperationException($"Input {number} of seed {Setting("EXCHANGE_SEED")}: {shown}", failure);
            }
        }
    }

    public T Pick<T>(IReadOnlyList<T> choices) => choices[Random.Next(choices.Count)];

    public bool OneIn(int times) => Random.Next(times) == 0;

    /// <summary>One of the inputs, with a few of its words or parts changed, or taken from another.</summary>
    /// <param name="separator">What stands between its parts, such as fields or lines.</param>
    public string Text(IReadOnlyList<string> inputs, char separator)
    {
        string text = Pick(inputs);
        do
        {
            text = Random.Next(10) switch
            {
                < 4 => WithWord(text, words.Length > 0 && OneIn(3) ? Pick(words) : Pick(Awkward)),
                < 6 => WithWord(text, Pick(Word().Matches(Pick(inputs))).Value),
                < 9 => WithParts(text, Pick(Pick(inputs).Split(separator)), separator),
                _ => Encoding.Latin1.GetString(Bytes(Encoding.Latin1.GetBytes(text))),
            };
        }
        while (OneIn(3));
        return text;
    }

    /// <summary>A copy with a few bytes changed, added or taken out.</summary>
    public byte[] Bytes(byte[] input)
    {
        do
        {
            int at = Random.Next(input.Length + 1), end = Math.Min(input.Length, at + Random.Next(1, 9));
            input = Random.Next(10) switch
            {
                0 => input[..at],
                1 => [.. input[..at], .. input[end..]],
                2 => [.. input[..end], .. input[at..]],
                3 => [.. input[..at], (byte)Random.Next(256), .. input[at..]],
                _ => Overwritten(input, 0),
            };
        }
        while (OneIn(3));
        return input;
    }

    /// <summary>A copy of the same length with one byte or number changed, at or after an offset.</summary>
    public byte[] Overwritten(byte[] input, int from)
    {
        byte[] copy = [.. input];
        if (from >= copy.Length)
            return copy;
        var rest = copy.AsSpan(Random.Next(from, copy.Length));
        if (OneIn(3))
            rest[0] ^= (byte)(1 << Random.Next(8));
        else if (OneIn(2))
            rest[0] = (byte)Random.Next(OneIn(2) ? 12 : 256);
        else
            BitConverter.GetBytes(Pick(Edges)).AsSpan(0, Math.Min(rest.Length, 1 << Random.Next(4))).CopyTo(rest);
        return copy;
    }

    private static int Setting(string name) => int.Parse(Environment.GetEnvironmentVariable(name) ?? "1", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"[\w.:+$/-]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"((.)\2{9})\2{20,}")]
    private static partial Regex Runs();

    private string WithWord(string text, string word) =>
        Word().Matches(text) is { Count: > 0 } found && Pick(found) is var old ? text.Remove(old.Index, old.Length).Insert(old.Index, word) : word;

    private string WithParts(string text, string other, char separator)
    {
        var parts = text.Split(separator).ToList();
        string taken = Pick(parts);
        int change = Random.Next(4);
        if (change < 2)
            parts.Remove(taken);
        if (change > 0)
            parts.Insert(Random.Next(parts.Count + 1), change == 3 ? other : taken);
        return string.Join(separator, parts);
    }
}
