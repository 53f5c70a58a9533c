using System.Globalization;
using System.IO.Enumeration;

namespace Exchange.Tests.Support;

internal sealed class FixMessage(string text)
{
    public (int Tag, string Value)[] Fields { get; } = Split(text);

    public long Number => long.Parse(this[34], CultureInfo.InvariantCulture);

    /// <summary>All that a resend has to repeat.</summary>
    public string Content => string.Join('|', Fields.Where(f => f.Tag is not (9 or 10 or 43 or 52 or 122)).Select(f => $"{f.Tag}={f.Value}"));

    public string this[int tag] => Array.Find(Fields, field => field.Tag == tag).Value;

    /// <summary>Asserts the fields of a pattern such as <c>35=8|58=tick*|41=</c>, where * is any text and an empty value means absent.</summary>
    public FixMessage Match(string pattern)
    {
        foreach (var (tag, value) in Split(pattern))
        {
            if (!(value == "" ? this[tag] is null : FileSystemName.MatchesSimpleExpression(value, this[tag], ignoreCase: false)))
                Assert.Fail($"Expected {tag}={value} of {pattern} in {text}");
        }
        return this;
    }

    public override string ToString() => text;

    private static (int, string)[] Split(string fields) =>
        [.. fields.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(field => field.Split('=', 2)).Select(pair => (int.Parse(pair[0], CultureInfo.InvariantCulture), pair[1]))];
}
