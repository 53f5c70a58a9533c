using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Exchange.Tests.Actors.MarketData;

namespace Exchange.Tests.Faults;

/// <summary>A node as the operator's list shows it.</summary>
internal sealed record Listed(Service Service, bool IsUp, bool IsOldest, int Instruments, bool HasSupervisors);

/// <summary><c>exchange node</c> processes with the settings as shipped, on a PostgreSQL server of their own. Their logs are kept in artifacts/faults.</summary>
internal sealed class Fleet : IAsyncDisposable
{
    private const string Token = "test-operator-of-the-fleet";
    private const int Seeds = 3;

    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(90);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { DefaultRequestHeaders = { { "Authorization", $"Bearer {Token}" } } };

    /// <param name="names">Each is a role, a hyphen and a number. The first three are the seeds.</param>
    public Fleet(PostgresServer server, string venue, string run, params string[] names)
    {
        Server = server;
        Logs = Repo.PathOf("artifacts", "faults", run);
        if (Directory.Exists(Logs))
            Directory.Delete(Logs, recursive: true);
        Directory.CreateDirectory(Logs);
        Services = [.. names.Select(name =>
        {
            var node = new NodeProcess { Venue = venue, ReplayPort = NodeProcess.FreePort() };
            return new Service(name, node, Network.Add(node.ClusterPort), Path.Combine(Logs, $"{name}.log"));
        })];
        Gateways = [.. Services.Where(service => service.IsGateway)];
        Array.ForEach(Gateways, gateway => gateway.Node.Arguments.AddRange(["--feed", $"{Feed.Address}"]));
        foreach (var service in Services)
        {
            service.Node.Arguments.AddRange(["--roles", service.Name.Split('-')[0], "--seed", string.Join(',', Services.Take(Seeds).Select(seed => seed.Address))]);
            service.Node.Environment["EXCHANGE_DB"] = server.Connection;
            service.Node.Environment["EXCHANGE_ADMIN_TOKEN"] = Token;
            service.Node.Environment["EXCHANGE_CONFIG"] = $"akka.remote.dot-netty.tcp.public-port = {service.KnownPort}";

            // Several nodes share one small machine, and none lives long. So they do not compile again what is only warm.
            service.Node.Environment["DOTNET_TieredPGO"] = "0";
            service.Node.Environment["DOTNET_TC_CallCountThreshold"] = "0x4000";
        }
    }

    public PostgresServer Server { get; }

    public Network Network { get; } = new();

    public Service[] Services { get; }

    public Service[] Gateways { get; }

    /// <summary>Where every gateway sends the real-time feed.</summary>
    public FeedTap Feed { get; } = new();

    public string Logs { get; }

    /// <summary>The node that is being harmed, and so is not asked anything.</summary>
    public Service Victim { get; set; }

    /// <summary>Fails as soon as a node exits by itself.</summary>
    public async Task UntilAsync(string what, Func<Task<bool>> condition)
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(100))
        {
            await Task.WhenAll(Services.Select(service => service.Running).Where(running => running.IsFaulted));
            Assert.True(waited.Elapsed < ReplyTimeout, $"Waited in vain until {what}. The logs are in {Logs}.");
        }
    }

    public Task UntilAsync(string what, Func<bool> condition) => UntilAsync(what, () => Task.FromResult(condition()));

    /// <summary>Waits until one cluster has just the nodes that should run, and this holds for each.</summary>
    public async Task<Listed[]> WholeAsync(Func<Listed, bool> each)
    {
        Listed[] nodes = [];
        await UntilAsync("the cluster is whole", async () => Services.All(service => service.IsReady == service.IsEnabled)
            && (nodes = await ListAsync()).Length == Services.Count(service => service.IsEnabled)
            && nodes.All(node => node.IsUp && node.Service.IsEnabled && each(node)) && nodes.Any(node => node.HasSupervisors));
        return nodes;
    }

    public async Task<Listed[]> ListAsync() => [.. (await AskAsync("admin/nodes") as JsonArray ?? []).Select(node => new Listed(
        Services.Single(service => service.Address == (string)node["node"]), (string)node["status"] == "up", (bool)node["oldest"],
        (int?)node["instruments"] ?? 0, (bool?)node["supervisors"] == true))];

    /// <summary>Repeats an operator's action, with its key, until it is done.</summary>
    public async Task<JsonNode> ActAsync(string verb, string field, string value)
    {
        JsonNode answer = null;
        var (key, body) = (Guid.NewGuid().ToString(), new JsonObject { [field] = value, ["reason"] = "fault test" });
        await UntilAsync($"{verb} {value} is done", async () => (string)(answer = await AskAsync($"admin/{verb}", body, key))?["state"] == "done");
        return answer;
    }

    /// <summary>A GET, or with a body a POST. Null if the node cannot answer just now.</summary>
    public async Task<JsonNode> AskAsync(string path, JsonNode body = null, string key = null)
    {
        if (Services.FirstOrDefault(service => service.IsReady && service != Victim) is not { } asked)
            return null;
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, $"http://127.0.0.1:{asked.Node.HttpPort}/{path}");
        request.Content = body is null ? null : JsonContent.Create(body);
        if (key is not null)
            request.Headers.Add("Idempotency-Key", key);
        try
        {
            using var response = await _http.SendAsync(request);
            string text = await response.Content.ReadAsStringAsync();
            Assert.True((int)response.StatusCode is 200 or 202 or 503, $"{path} {body}: {response.StatusCode} {text}");
            return response.IsSuccessStatusCode ? JsonNode.Parse(text) : null;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(Services.Select(service => service.DisposeAsync().AsTask()));
        Network.Dispose();
        Feed.Dispose();
        _http.Dispose();
    }
}
