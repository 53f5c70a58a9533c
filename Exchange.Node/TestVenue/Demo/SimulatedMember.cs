using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Exchange.Actors.Sessions.Fix;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>A firm in the demo. It trades over a real FIX connection, like any member.</summary>
internal abstract class SimulatedMember(DemoDay day, string name, int seed)
{
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(15);

    // Open orders and unanswered requests by ClOrdID, as the reports tell it.
    private readonly ConcurrentDictionary<string, bool> _open = new();
    private readonly ConcurrentDictionary<string, bool> _unanswered = new();
    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _lastId;

    /// <summary>Of the member and of its one session.</summary>
    public string Name => name;

    /// <summary>Completes once its first orders have been answered.</summary>
    public Task Ready => _ready.Task;

    protected Random Random { get; } = new(seed);

    protected Timestamp Now => day.Clock.Now;

    /// <param name="open">After its first orders it waits for this.</param>
    /// <param name="readmitted">Waits until it may log on again after it was cut off.</param>
    public async Task RunAsync(FixLogin login, Task open, Func<Task> readmitted, CancellationToken stop)
    {
        await TradeAsync(await FixClient.LogOnAsync(login, OnMessage, stop), open, stop);
        while (true)
        {
            await readmitted();
            try
            {
                await TradeAsync(await FixClient.LogOnAsync(login, OnMessage, stop), open, stop);
            }
            catch (CommandException)
            {
                // A visitor can bar this member or change its password, which must not end the demo.
                await Task.Delay(ReplyTimeout, stop);
            }
        }
    }

    /// <summary>What it sends first after a logon.</summary>
    protected abstract void Begin(FixClient client, SimulatedStock stock);

    protected abstract void Act(FixClient client, SimulatedStock stock);

    protected bool IsOpen(string id) => _open.ContainsKey(id);

    /// <summary>An id for an order or a replace, which counts as open until a report says otherwise.</summary>
    protected string OpenId()
    {
        string id = NewId();
        _open[id] = true;
        return id;
    }

    protected string NewId()
    {
        string id = (++_lastId).ToString(CultureInfo.InvariantCulture);
        _unanswered[id] = true;
        return id;
    }

    private async Task TradeAsync(FixClient connected, Task open, CancellationToken stop)
    {
        await using var client = connected;
        _open.Clear();
        await RoundAsync(client, Begin, stop);
        _ready.TrySetResult();
        await open.WaitAsync(stop);
        while (!client.Closed.IsCompleted)
        {
            await Task.Delay(Random.Next(80, 240), stop);
            await RoundAsync(client, Act, stop);
        }
    }

    // Waiting for the answers keeps a slow machine from falling behind.
    private async Task RoundAsync(FixClient client, Action<FixClient, SimulatedStock> send, CancellationToken stop)
    {
        foreach (var stock in day.Stocks)
            send(client, stock);
        await client.FlushAsync();
        for (var waited = Stopwatch.StartNew(); !_unanswered.IsEmpty && !client.Closed.IsCompleted && waited.Elapsed < ReplyTimeout;)
            await Task.Delay(10, stop);
        _unanswered.Clear();
    }

    private void OnMessage(byte[] message)
    {
        bool isReport = FixFramer.Is(message, Tag.MsgType, '8');
        if (isReport && FixFramer.Text(message, Tag.OrigClOrdId) is { } replaced)
            _open.TryRemove(replaced, out _);
        if ((FixFramer.Text(message, Tag.ClOrdId) ?? FixFramer.Text(message, Tag.TradeReportId)) is not { } id)
            return;
        if (!isReport || FixFramer.Is(message, Tag.LeavesQty, '0'))
            _open.TryRemove(id, out _);
        _unanswered.TryRemove(id, out _);
    }
}
