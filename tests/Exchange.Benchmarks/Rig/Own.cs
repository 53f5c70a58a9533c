namespace Exchange.Benchmarks.Rig;

/// <summary>The clients block, so they keep off the thread pool that a venue in this process runs on.</summary>
internal static class Own
{
    public static Task<T> Thread<T>(Func<T> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task Thread(Action work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
