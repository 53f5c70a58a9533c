using System.Net;
using System.Net.Sockets;

namespace Exchange.Tests.Support;

#nullable disable

/// <summary><c>exchange node</c> as a real process on loopback. It keeps its ports and its data from one start to the next.</summary>
internal sealed class NodeProcess : IAsyncDisposable
{
    // Below the ports that the system hands out by itself, so that no other socket takes one while a node is down.
    private const int FirstPort = 12_000, Ports = 20_000;
    private static int _portsTried = Random.Shared.Next(Ports);

    private readonly TempFolder _folder = new();

    public string Venue { get; init; } = Repo.PathOf("tests", "venue");

    /// <summary>A node has a new folder of its own unless it is given one.</summary>
    public string Data { get => field ?? _folder["data"]; init; }

    public int FixPort { get; init; } = FreePort();

    public int AtpPort { get; init; } = FreePort();

    public int HttpPort { get; init; } = FreePort();

    public int ClusterPort { get; init; } = FreePort();

    /// <summary>Any free one, unless it is given.</summary>
    public int ReplayPort { get; init; }

    /// <summary>Venue time at the first start: a Monday, with the market open.</summary>
    public string Clock { get; init; } = "2026-03-02T10:00:00";

    /// <summary>Further arguments.</summary>
    public List<string> Arguments { get; } = [];

    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>See <see cref="ChildProcess.Exchange"/>.</summary>
    public string[] Launcher { get; init; }

    /// <summary>The latest process.</summary>
    public ChildProcess Process { get; private set; }

    public static int FreePort()
    {
        for (int tries = 1; ; tries++)
        {
            int port = FirstPort + Interlocked.Increment(ref _portsTried) % Ports;
            using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException) when (tries < Ports)
            {
            }
        }
    }

    /// <summary>Starts the node, or starts it again, and waits until it is ready.</summary>
    public async Task StartAsync()
    {
        await LaunchAsync();
        await ReadyAsync();
    }

    /// <summary>Starts the node without waiting, for one that needs others or is meant to fail. An earlier process is killed first.</summary>
    public async Task<ChildProcess> LaunchAsync()
    {
        await EndAsync();
        string[] ports = ["--fix-port", $"{FixPort}", "--atp-port", $"{AtpPort}", "--http-port", $"{HttpPort}", "--cluster-port", $"{ClusterPort}", "--replay-port", $"{ReplayPort}"];
        return Process = ChildProcess.Exchange(["node", "--venue", Venue, "--data", Data, "--clock", Clock, .. ports, .. Arguments], Environment, Launcher);
    }

    public Task<string> ReadyAsync() => Process.ReadLineAsync(line => line.StartsWith("Ready:", StringComparison.Ordinal));

    public Task KillAsync() => Process.KillAsync();

    public Task<int> TerminateAsync() => Process.TerminateAsync();

    public async Task<(HttpStatusCode Status, string Body)> GetAsync(string path)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var response = await http.GetAsync(new Uri($"http://127.0.0.1:{HttpPort}{path}"));
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await EndAsync();
        _folder.Dispose();
    }

    private async Task EndAsync()
    {
        if (Process is not null)
            await Process.DisposeAsync();
        Process = null;
    }
}
