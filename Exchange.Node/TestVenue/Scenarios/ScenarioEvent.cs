using System.Globalization;

namespace Exchange.Node.TestVenue.Scenarios;

/// <summary>Something that happened in a scenario, or that a <c>&gt;</c> line expects. A value is a string or a decimal.</summary>
internal sealed class ScenarioEvent(string kind, params (string Name, object Value)[] fields)
{
    public static readonly string[] Kinds =
        ["accepted", "rejected", "refused", "amended", "restated", "cancelled", "locked", "trade", "busted", "resting", "declined", "presence", "month"];

    public string Kind => kind;

    public IReadOnlyList<(string Name, object Value)> Fields => fields;

    /// <summary>Is this of the expected kind, with every field that is expected? Numbers compare by value.</summary>
    public bool Meets(ScenarioEvent expected) =>
        Kind == expected.Kind && expected.Fields.All(wanted => fields.Any(field => field.Name == wanted.Name && IsSame(field.Value, (string)wanted.Value)));

    public override string ToString() => string.Join(' ', fields.Select(field => FormattableString.Invariant($"{field.Name}={field.Value}")).Prepend(kind));

    private static bool IsSame(object value, string text) => value is decimal number
        ? decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal wanted) && wanted == number
        : text.Equals(value);
}
