using System.Text.Encodings.Web;
using System.Text.Json;

namespace Exchange.Node;

internal static class JsonText
{
    /// <summary>The output is for terminals and scripts, not web pages, so ADNT_9000+ and accents stay readable.</summary>
    public static readonly JsonSerializerOptions Options = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    /// <summary>How the program's output names a value: <c>MacLocked</c> is <c>mac-locked</c>.</summary>
    public static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
