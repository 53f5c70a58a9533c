using Exchange.Actors.Journal;
using Npgsql;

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

    private string[] Client => ["--host", "127.0.0.1", "--port", $"{Port}", "--username", "exchange"];

    public static void Require() => Repo.Require(Binaries is not null && OperatingSystem.IsLinux(), "PostgreSQL's initdb and pg_ctl for Linux are not installed");

    public static async Task<PostgresServer> StartAsync()
    {
        Require();
        var server = new PostgresServer();
        try
        {
            await server.TakeFolderAsync();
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

    /// <summary>Starts a streaming copy of this server. If it is synchronous, commits wait for it from now on.</summary>
    public async Task<PostgresServer> StartStandbyAsync(bool isSynchronous)
    {
        var standby = new PostgresServer();
        await standby.TakeFolderAsync();
        await RunToolAsync(
            "pg_basebackup", [.. Client, "--pgdata", standby.Data, "--write-recovery-conf", "--checkpoint", "fast", "--no-sync"]);
        await standby.ResumeAsync();
        if (isSynchronous)
        {
            Execute("ALTER SYSTEM SET synchronous_standby_names = '*'");
            Execute("SELECT pg_reload_conf()");
        }
        Execute($"""
            DO $$ BEGIN
                WHILE NOT EXISTS (SELECT FROM pg_stat_replication WHERE sync_state = '{(isSynchronous ? "sync" : "async")}') LOOP
                    PERFORM pg_sleep(0.02), pg_stat_clear_snapshot();
                END LOOP;
            END $$
            """);
        return standby;
    }

    /// <summary>A connection string with several servers, as the manual gives it.</summary>
    public static string PrimaryOf(params int[] ports) =>
        $"Host={string.Join(',', ports.Select(port => $"127.0.0.1:{port}"))};Target Session Attributes=primary;Username=exchange;Database=postgres";

    public Task PromoteAsync() => RunToolAsync("pg_ctl", "promote", "--wait", "--pgdata", Data);

    /// <summary>A connection of the test's own, outside any pool.</summary>
    public NpgsqlConnection Connect()
    {
        var connection = new NpgsqlConnection($"{Connection};Pooling=false");
        connection.Open();
        return connection;
    }

    /// <summary>Gives the first value of the result, if there is one.</summary>
    public object Execute(string sql, params (string, object)[] parameters)
    {
        using var connection = Connect();
        using var command = connection.Command(sql, parameters);
        return command.ExecuteScalar();
    }

    public Task DumpAsync(string file) =>
        RunAsync(Path.Combine(Binaries, "pg_dump"), [.. Client, "--format", "custom", "--no-owner", "--file", file, "postgres"]);

    public Task RestoreAsync(string file) => RunAsync(
        Path.Combine(Binaries, "pg_restore"),
        [.. Client, "--single-transaction", "--clean", "--if-exists", "--no-owner", "--dbname", "postgres", file]);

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

    private Task TakeFolderAsync() => Environment.IsPrivilegedProcess ? RunAsync("chown", "nobody", _folder.Path) : Task.CompletedTask;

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
