using System.Text.Json;
using Exchange.Benchmarks.Book;
using Exchange.Node;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Benchmarks;

/// <summary>The day that every benchmark replays, and the digest of the fills that a correct book gives.</summary>
internal sealed record RecordedFlow(LobsterDay Day, string FillsSha256)
{
    /// <summary>The day's fills from the book alone, checked against the digest.</summary>
    public IReadOnlyCollection<FlowFill> Fills => field ??= Verify("ContinuousBook", new BookRunner().Run(Requests.Of(Day)).Fills);

    public static RecordedFlow Load(string folder)
    {
        string path = Path.GetFullPath(Path.Combine(folder, "expected.json"));
        if (!File.Exists(path))
            throw CommandException.BadInput($"{path} is not there. Name the folder of a LOBSTER day with --flow: see docs/performance.md.");
        try
        {
            using var expected = JsonDocument.Parse(File.ReadAllText(path));
            var files = expected.RootElement.GetProperty("files");
            var day = LobsterDay.Load(Path.Combine(folder, Text(files, "message")), Path.Combine(folder, Text(files, "orderbook")));
            return new RecordedFlow(day, Text(expected.RootElement, "fills_sha256"));
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw CommandException.BadInput($"{path} must be JSON with the strings files.message, files.orderbook and fills_sha256.");
        }
    }

    /// <summary>A time counts only if the fills were right.</summary>
    public IReadOnlyCollection<FlowFill> Verify(string engine, IReadOnlyCollection<FlowFill> fills)
    {
        string digest = ReplayScore.Of(Day, fills).FillsSha256;
        return digest == FillsSha256 ? fills : throw CommandException.Failed($"{engine} gave {fills.Count} fills with SHA-256 {digest}, not {FillsSha256}.");
    }

    private static string Text(JsonElement parent, string name) => parent.GetProperty(name).GetString() ?? throw new JsonException();
}
