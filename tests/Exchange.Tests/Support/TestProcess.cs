using System.Runtime.CompilerServices;

namespace Exchange.Tests.Support;

internal static class TestProcess
{
    private const int ReadyThreads = 16;

    [ModuleInitializer]
    public static void Prepare()
    {
        // Commands that run in this process must not find a developer's own venue.
        foreach (string name in (string[])["DB", "CONFIG", "ADMIN_TOKEN", "FIX_PASSWORD", "ATP_PASSWORD"])
            Environment.SetEnvironmentVariable($"EXCHANGE_{name}", null);

        // Several nodes share this pool with tests that block on sockets and databases. It starts with one thread a core and adds more slowly,
        // and until it has, every actor and timer stands still.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, ReadyThreads), ports);
    }
}
