using System.Diagnostics;

namespace Exchange.Actors.Journal;

/// <summary>
/// Holds what leaves the venue until the commits behind it are on disk. SQLite's log is one sequence, and a loss of power takes only its end.
/// So actors may build on each other's commits at once, and one sync serves all the rows of an order. Any thread may use it.
/// </summary>
internal sealed class GroupSync : IDisposable
{
    private static readonly TimeSpan Stalled = TimeSpan.FromMilliseconds(100);

    private readonly object _lock = new();
    private readonly Thread _thread;
    private List<Action> _waiting = [];
    private volatile Round? _round;
    private bool _hasUnsynced;
    private bool _isBusy;
    private bool _isClosed;

    /// <param name="sync">Puts all that has been committed on disk.</param>
    /// <param name="fail">Stops the node. After a failed sync nobody can know what the disk has, so nothing leaves again.</param>
    public GroupSync(Action sync, Action<string> fail)
    {
        _thread = new Thread(() => Run(sync, fail)) { IsBackground = true, Name = "journal sync" };
        _thread.Start();
    }

    /// <summary>How long the sync that is under way has taken so far.</summary>
    public TimeSpan Waited => _round is { Task.IsCompleted: false } round ? Stopwatch.GetElapsedTime(round.Began) : TimeSpan.Zero;

    /// <summary>To be called before anything is built on a row that has been written, or read in a recovery.</summary>
    public void Committed()
    {
        lock (_lock)
            _hasUnsynced = true;
    }

    /// <summary>Runs an action once every commit so far is on disk, and after all that were given earlier.</summary>
    public void Then(Action action)
    {
        lock (_lock)
        {
            if (_isClosed)
                return;
            if (_hasUnsynced || _isBusy)
            {
                _waiting.Add(action);
                _isBusy = true;
                Monitor.Pulse(_lock);
                return;
            }
        }
        action();
    }

    /// <summary>For whoever has read rows directly, and is about to show them.</summary>
    public Task AllAsync()
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Committed();
        Then(done.SetResult);
        return done.Task;
    }

    /// <summary>Holds a writer back while the disk is stalled. Commits would otherwise go on into memory, and their output pile up here.</summary>
    public Task PassAsync() => _round is { } round && Stopwatch.GetElapsedTime(round.Began) > Stalled ? round.Task : Task.CompletedTask;

    public void Dispose()
    {
        Close();
        _thread.Join();
    }

    private void Close()
    {
        lock (_lock)
        {
            _isClosed = true;
            Monitor.Pulse(_lock);
        }
    }

    private void Run(Action sync, Action<string> fail)
    {
        try
        {
            while (TakeWaiting(out bool needsSync) is [_, ..] actions)
            {
                if (needsSync)
                    Sync(sync);
                actions.ForEach(action => action());
            }
        }
        catch (IOException failure)
        {
            Close();
            fail($"The journal could not be synced to disk: {failure.Message.TrimEnd('.')}. Nobody was told of what it may lack.");
        }
    }

    private void Sync(Action sync)
    {
        var round = _round = new Round();
        try
        {
            sync();
        }
        finally
        {
            round.SetResult();
        }
    }

    private List<Action> TakeWaiting(out bool needsSync)
    {
        lock (_lock)
        {
            for (; _waiting.Count == 0 && !_isClosed; Monitor.Wait(_lock))
                _isBusy = false;
            (needsSync, _hasUnsynced) = (_hasUnsynced, false);
            return Interlocked.Exchange(ref _waiting, []);
        }
    }

    private sealed class Round() : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public long Began { get; } = Stopwatch.GetTimestamp();
    }
}
