using Microsoft.Extensions.Hosting;

namespace Exchange.Actors.Hosting;

/// <summary>Why and when a node stops. As a host's lifetime it handles no signal, since the command line owns SIGTERM and Ctrl+C.</summary>
internal sealed class NodeLifetime : IHostLifetime
{
    private readonly TaskCompletionSource<string> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _drain = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _stopping = new();

    /// <summary>Completes, with the cause, if the node has to stop.</summary>
    public Task<string> Failure => _failure.Task;

    /// <summary>Completes when an operator has asked this node to hand over and exit.</summary>
    public Task DrainAsked => _drain.Task;

    public CancellationToken Stopping => _stopping.Token;

    /// <summary>Only the first cause counts.</summary>
    public void Fail(string cause) => _failure.TrySetResult(cause);

    public void AskToDrain() => _drain.TrySetResult();

    public Task BeginStoppingAsync() => _stopping.CancelAsync();

    Task IHostLifetime.WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostLifetime.StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
