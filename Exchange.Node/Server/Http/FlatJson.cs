using System.Text.Json;

namespace Exchange.Node.Server.Http;

internal static class FlatJson
{
    /// <summary>A flat object's values as they were written, so that a number loses no digit.</summary>
    /// <param name="fault">Called with a field's name and what is wrong with it.</param>
    public static Dictionary<string, string?> Fields(JsonElement flat, Action<string, string> fault)
    {
        var fields = new Dictionary<string, string?>();
        try
        {
            foreach (var field in flat.EnumerateObject())
            {
                var value = field.Value;
                if (value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
                    fault(Printable.Short(field.Name), "takes one value, not a list or an object");
                else if (!fields.TryAdd(field.Name, value.ValueKind is JsonValueKind.String or JsonValueKind.Null ? value.GetString() : value.GetRawText()))
                    fault(Printable.Short(field.Name), "is given twice");
            }
        }
        catch (InvalidOperationException)
        {
            fault("a name or value", "is not valid UTF-8");
        }
        return fields;
    }
}
