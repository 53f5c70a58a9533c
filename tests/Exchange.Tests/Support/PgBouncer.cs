using System.Net.Sockets;

namespace Exchange.Tests.Support;

/// <summary>PgBouncer in session mode in front of a test's server, with no other setting changed.</summary>
internal sealed class PgBouncer : IAsyncDisposable
{
    private const string Program = "/usr/sbin/pgbouncer";

    private readonly TempFolder _folder = new();
    private readonly int _port = NodeProcess.FreePort();
    private ChildProcess _process;

    public string Connection => $"Host=127.0.0.1;Port={_port};Username=exchange;Database=postgres";

    public static async Task<PgBouncer> StartAsync(PostgresServer server)
    {
        Repo.Require(File.Exists(Program), "PgBouncer is not installed");
        var bouncer = new PgBouncer();
        string settings = bouncer._folder.Write("pgbouncer.ini", $"""
            [databases]
            postgres = host=127.0.0.1 port={server.Port} user=exchange
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {bouncer._port}
            unix_socket_dir =
            auth_type = any
            pool_mode = session
            """);

        // It will not run as root, and reads its settings before it becomes another user.
        bouncer._process = new ChildProcess(Program, Environment.IsPrivilegedProcess ? ["--user", "nobody", settings] : [settings]);
        await Wait.UntilAsync(bouncer.Listens);
        return bouncer;
    }

    public async ValueTask DisposeAsync()
    {
        await _process.DisposeAsync();
        _folder.Dispose();
    }

    private bool Listens()
    {
        try
        {
            using var probe = new TcpClient("127.0.0.1", _port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
