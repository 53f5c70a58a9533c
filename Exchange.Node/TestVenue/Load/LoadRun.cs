using System.Diagnostics;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.TestVenue.Load;

/// <param name="Rate">Requests a second, over all sessions.</param>
internal sealed record LoadPlan(int Rate, int Seconds, int WarmUpSeconds);

/// <summary>Sends a flow on a fixed schedule that does not wait for answers. If the venue stops reading, the schedule runs on and the requests are late.</summary>
internal sealed class LoadRun(LoadPlan plan, LoadFlow flow, LoadTally tally, IReadOnlyList<ITrader> traders)
{
    private const int MostUnflushed = 256;
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(30), CloseTimeout = TimeSpan.FromSeconds(5), Poll = TimeSpan.FromMilliseconds(50);

    public async Task<LoadResult> RunAsync(CancellationToken stop)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var token = over.Token;

        // Timers are too coarse for the schedule, so it has a thread of its own.
        var sending = Task.Factory.StartNew(() => Send(token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            // After an interruption the run still waits for the answers to its last cancels.
            while (!sending.IsCompleted || tally.Silence is not null)
            {
                if (traders.FirstOrDefault(trader => trader.Closed.IsCompleted) is { } lost)
                    throw CommandException.Failed($"The load stopped, and may have left orders open: {Printable.Of(await lost.Closed).TrimEnd('.')}.");
                if (tally.Silence > ReplyTimeout)
                    throw CommandException.Failed($"The load stopped, and may have left orders open: nothing was answered for {ReplyTimeout.TotalSeconds} s.");
                await Task.Delay(Poll, CancellationToken.None);
            }
            await sending;
            stop.ThrowIfCancellationRequested();
            return tally.Result(plan.Seconds);
        }
        finally
        {
            // The sessions that are left get their last cancels before they are logged out.
            await over.CancelAsync();
            await sending.WaitAsync(CloseTimeout, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static void Wait(ValueTask task)
    {
        if (!task.IsCompletedSuccessfully)
            task.AsTask().GetAwaiter().GetResult();
    }

    private void Send(CancellationToken stop)
    {
        long start = Stopwatch.GetTimestamp(), unmeasured = (long)plan.Rate * plan.WarmUpSeconds, all = unmeasured + (long)plan.Rate * plan.Seconds;
        for (long sent = 0; sent < all && !stop.IsCancellationRequested; sent++)
        {
            long due = start + (long)((Int128)sent * Stopwatch.Frequency / plan.Rate);
            if (sent % MostUnflushed == 0 || Stopwatch.GetTimestamp() < due)
                Flush();
            while (Stopwatch.GetTimestamp() < due)
                Thread.Sleep(1);
            Send(flow.Next(), sent < unmeasured ? null : due);
        }
        Flush();
        foreach (var cancel in flow.Clear())
            Send(cancel, null);
        Flush();
    }

    private void Send(LoadFlow.Step step, long? due)
    {
        tally.Sending(step, due);
        Wait(traders[step.Session].SendAsync(step.Request));
    }

    private void Flush()
    {
        foreach (var trader in traders)
            Wait(trader.FlushAsync());
    }
}
