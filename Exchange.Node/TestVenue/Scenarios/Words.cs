using System.Globalization;

namespace Exchange.Node.TestVenue.Scenarios;

/// <summary>A line of a scenario cannot be understood.</summary>
internal sealed class ScriptException(string cause) : Exception(cause);

/// <summary>The words of one line: a verb, plain words in order, and key=value pairs. Whatever is not asked for is a fault.</summary>
internal sealed class Words
{
    private const int MaxLength = 1_000;

    private readonly Queue<string> _plain = new();
    private readonly OrderedDictionary<string, string> _pairs = [];

    public Words(string line)
    {
        string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        Verb = words.FirstOrDefault() ?? throw new ScriptException("an event must follow >");
        // Faults, events and the narration all repeat words as they are.
        if (words.FirstOrDefault(word => word.Length > MaxLength || word.Any(char.IsControl)) is { } unfit)
            throw new ScriptException($"'{Printable.Short(unfit)}' is not a word of at most {MaxLength} characters, with no control characters");
        foreach (string word in words.Skip(1))
        {
            if (word.Split('=', 2) is not [var key, var value])
                _plain.Enqueue(word);
            else if (value.Length == 0 || !_pairs.TryAdd(key, value))
                throw new ScriptException($"{key}= must be given once, with a value");
        }
    }

    public delegate bool Parser<T>(ReadOnlySpan<char> text, out T value);

    public string Verb { get; }

    public string Next(string what) => _plain.TryDequeue(out string? word) ? word : throw new ScriptException($"{Verb} needs {what}");

    /// <summary>The next word without its prefix, if it has that prefix.</summary>
    public string? NextWith(char prefix) => _plain.TryPeek(out string? word) && word[0] == prefix ? _plain.Dequeue()[1..] : null;

    public bool Has(string key) => _pairs.ContainsKey(key);

    public string? Optional(string key) => _pairs.Remove(key, out string? value) ? value : null;

    public string Required(string key) => Optional(key) ?? throw new ScriptException($"{Verb} needs {key}=");

    public T? Optional<T>(string key, Parser<T> parse, string what) where T : struct =>
        Optional(key) is not { } text ? null : parse(text, out var value) ? value : throw new ScriptException($"{key}={text} is not {what}{CommaHint(text)}");

    public T? Choice<T>(string key, params (string Word, T Value)[] choices) where T : struct
    {
        if (Optional(key) is not { } text)
            return null;
        int index = Array.FindIndex(choices, choice => choice.Word == text);
        return index >= 0 ? choices[index].Value : throw new ScriptException($"{key}={text} is none of {string.Join(", ", choices.Select(choice => choice.Word))}");
    }

    public bool? Switch(string key) => Choice(key, ("on", true), ("off", false));

    public (string Name, object Value)[] AllPairs()
    {
        (string, object)[] pairs = [.. _pairs.Select(pair => (pair.Key, (object)pair.Value))];
        _pairs.Clear();
        return pairs;
    }

    public void End()
    {
        if ((_plain.FirstOrDefault() ?? _pairs.Keys.Select(key => key + "=").FirstOrDefault()) is { } extra)
            throw new ScriptException($"{Verb} does not take {extra}");
    }

    /// <summary>A member's number. One that is out of range becomes zero, so that the book gives its own answer to it.</summary>
    public static T? Offered<T>(string? text, Parser<T> parse) where T : struct =>
        text is null ? null
        : parse(text, out var value) ? value
        : double.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number) ? default(T)
        : throw new ScriptException($"'{text}' is not a number{CommaHint(text)}");

    private static string CommaHint(string text) =>
        text.Contains(',', StringComparison.Ordinal) ? "; a comma may mark thousands or decimals, so use a decimal point and no other mark" : "";
}
