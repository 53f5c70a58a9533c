using System.CommandLine;
using System.Net;
using System.Text.Json;
using Exchange.Node.Server.Http;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.Cli;

/// <summary>The options that every <c>exchange admin</c> command has, and how it prints the node's answer.</summary>
internal sealed class AdminConnection
{
    private readonly Option<string> _url = new("--url") { Description = "A node's HTTP port, such as http://127.0.0.1:8080.", HelpName = "URL", Recursive = true };
    private readonly Option<string> _tokenFile =
        new("--token-file") { Description = $"Holds the token; without it, {SharedToken.Variable} does.", HelpName = "FILE", Recursive = true };
    private readonly Option<bool> _json = new("--json") { Description = "Print the answer as JSON, one object a line.", Recursive = true };

    public Option[] Options => [_url, _tokenFile, _json];

    public AdminClient Open(ParseResult parsed)
    {
        if (!Uri.TryCreate(parsed.GetValue(_url), UriKind.Absolute, out var url) || url is not { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" })
            throw CommandException.BadInput("--url must give a node's HTTP port, such as http://127.0.0.1:8080.");
        string? token = parsed.GetValue(_tokenFile) is { } file ? SharedToken.FromFile(file) : SharedToken.FromEnvironment();
        return new AdminClient(url, token ?? throw CommandException.BadInput(
            $"Set {SharedToken.Variable}, or give --token-file. A node that was started without a token keeps one in {SharedToken.FileName} in its data folder."));
    }

    /// <summary>Prints an answer, and gives the exit code that it calls for.</summary>
    public int Print(ParseResult parsed, (HttpStatusCode Status, JsonElement Body) answer, Func<JsonElement, IEnumerable<string>> inWords)
    {
        var ((status, body), console) = (answer, parsed.InvocationConfiguration);
        bool taken = status is HttpStatusCode.OK or HttpStatusCode.Accepted;
        var lines = parsed.GetValue(_json) ? (body.ValueKind == JsonValueKind.Array ? [.. body.EnumerateArray()] : new[] { body }).Select(each => each.GetRawText())
            : taken ? inWords(body)
            : [];
        foreach (string line in lines)
            console.Output.WriteLine(line);
        if (!taken)
            console.Error.WriteLine(
                body.ValueKind == JsonValueKind.Object && body.TryGetProperty("error", out var cause) ? cause.ToString() : $"The answer had status {(int)status}.");
        return status switch
        {
            HttpStatusCode.OK => CommandLine.Done,
            HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge => CommandLine.BadInput,
            _ => CommandLine.Failed,
        };
    }
}
