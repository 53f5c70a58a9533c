namespace Exchange.Actors.Time;

/// <summary>Waiting by a clock, for code outside actors.</summary>
internal static class ClockWaits
{
    /// <summary>Returns at the deadline or on <paramref name="stop"/>, and throws for neither.</summary>
    public static async Task WaitUntilAsync(this IClock clock, Timestamp deadline, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested && clock.Now < deadline)
        {
            var woken = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            using (clock.WakeAt(deadline, () => woken.TrySetResult()))
                await woken.Task.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Whether the work ends in time, well or not.</summary>
    public static async Task<bool> EndsWithinAsync(this Task work, TimeSpan timeout, IClock clock)
    {
        if (work.IsCompleted)
            return true;
        using var over = new CancellationTokenSource();
        await Task.WhenAny(work, clock.WaitUntilAsync(clock.Now + timeout, over.Token));
        await over.CancelAsync();
        return work.IsCompleted;
    }
}
