namespace Exchange.Tests.Support;

#nullable disable

/// <summary>A PostgreSQL server of the test's own, on loopback and in a temporary folder, with disk sync on. Without the binaries the test skips.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    private static readonly string Binaries = new[] { "/usr/lib/postgresql", "/usr/local/pgsql" }.Where(Directory.Exists)
        .SelectMany(folder => Directory.GetDirectories(folder, "bin", SearchOption.AllDirectories)).OrderDescending()
        .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
        .FirstOrDefault(folder => File.Exists(Path.Combine(folder, "initdb")) && File.Exists(Path.Combine(folder, "pg_ctl")));

    private readonly TempFolder _folder = new();
    private bool _isRunning;

    public int Port { get; } = NodeProcess.FreePort();

    /// <summary>The connection string of the empty database that the server starts with.</summary>
    public string Connection => $"Host=127.0.0.1;Port={Port};Username=exchange;Database=postgres";

    private string Data => _folder["data"];

    public static void Require() => Repo.Require(Binaries is not null && OperatingSystem.IsLinux(), "PostgreSQL's initdb and pg_ctl for Linux are not installed");

    public static async Task<PostgresServer> StartAsync()
    {
        Require();
        var server = new PostgresServer();
        try
        {
            if (Environment.IsPrivilegedProcess)
                await RunAsync("chown", "nobody", server._folder.Path);
            await RunToolAsync("initdb", "--pgdata", server.Data, "--username", "exchange", "--auth", "trust", "--no-sync", "--locale", "C", "--encoding", "UTF8");
            await server.ResumeAsync();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stops without a checkpoint, as in a crash.</summary>
    public async Task CrashAsync()
    {
        _isRunning = false;
        await RunToolAsync("pg_ctl", "stop", "--pgdata", Data, "--mode", "immediate");
    }

    public async Task ResumeAsync()
    {
        string options = $"-p {Port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''";
        await RunToolAsync("pg_ctl", "start", "--wait", "--pgdata", Data, "--log", _folder["server.log"], "--options", options);
        _isRunning = true;
    }

    public async ValueTask DisposeAsync()
    {
        if (_isRunning)
            await CrashAsync();
        _folder.Dispose();
    }

    // PostgreSQL will not run as root.
    private static Task RunToolAsync(string tool, params string[] arguments) => Environment.IsPrivilegedProcess
        ? RunAsync("setpriv", ["--reuid", "nobody", "--regid", "nogroup", "--clear-groups", Path.Combine(Binaries, tool), .. arguments])
        : RunAsync(Path.Combine(Binaries, tool), arguments);

    private static async Task RunAsync(string program, params string[] arguments)
    {
        await using var process = new ChildProcess(program, arguments);
        if (await process.ExitAsync() != 0)
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)}: {process.Output}{process.Error}");
    }
}
