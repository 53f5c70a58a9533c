namespace Exchange.Tests.Faults;

/// <summary>One node under a service manager, which starts it again half a second after it has exited.</summary>
internal sealed class Service(string name, NodeProcess node, int knownPort, string logFile) : IAsyncDisposable
{
    private static readonly TimeSpan RestartDelay = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _stop = new();
    private TaskCompletionSource<int> _expectedExit;
    private Task _running = Task.CompletedTask;

    public string Name => name;

    public NodeProcess Node => node;

    /// <summary>The port of its address in the cluster.</summary>
    public int KnownPort => knownPort;

    public string Address => $"127.0.0.1:{knownPort}";

    public bool IsGateway => name.StartsWith("gateway", StringComparison.Ordinal);

    /// <summary>Whether it is kept running.</summary>
    public bool IsEnabled { get; set; }

    public bool IsReady { get; private set; }

    /// <summary>How often the others took it for lost while it was still starting, as they may when it gets too little of the processor.</summary>
    public int FalseStarts { get; private set; }

    /// <summary>Faulted if the node has exited when nobody expected it to.</summary>
    public Task Running => _running;

    public void Start()
    {
        IsEnabled = true;
        _running = Task.Run(RunAsync);
    }

    /// <summary>Allows one exit, and gives its code.</summary>
    public Task<int> ExpectExit() => (_expectedExit = new TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await node.DisposeAsync();
    }

    private async Task RunAsync()
    {
        for (; IsEnabled; await Task.Delay(IsEnabled ? RestartDelay : TimeSpan.Zero, _stop.Token))
        {
            var process = await node.LaunchAsync();
            Task ready = node.ReadyAsync();
            await ready.WaitAsync(_stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            IsReady = ready.IsCompletedSuccessfully;
            await process.Ended.WaitAsync(_stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            IsReady = false;
            await process.KillAsync();
            int code = await process.ExitAsync();
            await File.AppendAllTextAsync(logFile, $"{process.Error}-- exit {code}\n");
            _stop.Token.ThrowIfCancellationRequested();
            if (!ready.IsCompletedSuccessfully && process.Error.Contains("was cut off", StringComparison.Ordinal))
                FalseStarts++;
            else
                Assert.True(_expectedExit?.TrySetResult(code), $"{name} exited with {code} by itself:\n{process.Error}");
        }
    }
}
