using System.Net;
using System.Text.Json.Nodes;

namespace Exchange.Node.Server.Http;

/// <summary>One route in the API's description.</summary>
internal sealed class Operation
{
    public const string Json = "application/json";
    public const string Security = "token";

    private static readonly Dictionary<int, string> Refusals = new()
    {
        [400] = "A field is missing, unknown or bad. Nothing was changed.",
        [401] = "No known token.",
        [403] = "The token has the wrong role.",
        [404] = "There is nothing of that name.",
        [409] = "The venue refused it, or the key was used for something else.",
        [413] = "The body is too long.",
        [426] = "This route is a WebSocket.",
        [503] = "The node is not ready, or the venue has not answered.",
    };

    private readonly JsonArray _parameters = [];
    private readonly JsonObject _responses = [];

    /// <param name="role">Who may use it besides an operator; without one, anybody.</param>
    /// <param name="id">For a path's second method. Otherwise the path names the operation.</param>
    public Operation(HttpMethod method, string path, string tag, string summary, string? role = null, string? id = null)
    {
        (Method, Path) = (method.Method.ToLowerInvariant(), $"/{path.TrimStart('/')}");
        Description = new JsonObject
        {
            ["operationId"] = id ?? string.Join('_', path.Split(['/', '-', '.'], StringSplitOptions.RemoveEmptyEntries)),
            ["tags"] = Shapes.Words(tag),
            ["summary"] = summary,
            ["security"] = role is null ? [] : new JsonArray(new JsonObject { [Security] = Shapes.Words(role) }),
            ["parameters"] = _parameters,
            ["responses"] = _responses,
        };
        if (role is not null)
            Refuses(401, 403);
    }

    public string Method { get; }

    public string Path { get; }

    public JsonObject Description { get; }

    public Operation Takes(string name, string help, bool isRequired = false, string place = "query")
    {
        _parameters.Add(new JsonObject { ["name"] = name, ["in"] = place, ["description"] = help, ["required"] = isRequired, ["schema"] = Shapes.Of("string") });
        return this;
    }

    public Operation Reads(JsonObject body)
    {
        Description["requestBody"] = new JsonObject { ["required"] = true, ["content"] = Content(Json, body) };
        return Refuses(400, 413);
    }

    public Operation Answers(HttpStatusCode status, string meaning, JsonObject? body = null, string type = Json)
    {
        var response = new JsonObject { ["description"] = meaning };
        if (body is not null)
            response["content"] = Content(type, body);
        _responses[$"{(int)status}"] = response;
        return this;
    }

    public Operation Refuses(params int[] statuses)
    {
        foreach (int status in statuses)
            Answers((HttpStatusCode)status, Refusals[status], Shapes.Of("Error"));
        return this;
    }

    private static JsonObject Content(string type, JsonObject schema) => new() { [type] = new JsonObject { ["schema"] = schema } };
}
