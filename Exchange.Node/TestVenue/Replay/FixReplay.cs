using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using Exchange.Actors.Sessions.Fix;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.TestVenue.Replay;

/// <summary>Sends a recorded day to a venue over one FIX session, without waiting for each answer, and collects the fills.</summary>
internal sealed class FixReplay(LobsterDay day, string symbol)
{
    /// <summary>The most commands that go unanswered, which keeps the venue's backlog for us small.</summary>
    private const int Window = 8_000;
    private const int CommandsPerFlush = 200;

    // A ClOrdID is unique for a session's day, so each run has a prefix of its own, followed by the command's index.
    private readonly string _run = RandomNumberGenerator.GetHexString(6, lowercase: true);
    private readonly Dictionary<long, (string Id, FlowCommand Entry)> _sent = [];
    private readonly HashSet<long> _open = [];
    private readonly ReplayTally _tally = new();
    private readonly SemaphoreSlim _progress = new(0);
    private int _answered;

    public int Answered => Math.Min(Volatile.Read(ref _answered), day.Commands.Count);

    public async Task<ReplayResult> RunAsync(FixLogin login, CancellationToken stop)
    {
        await using var client = await FixClient.LogOnAsync(login, OnMessage, stop);
        long start = Stopwatch.GetTimestamp();
        int count = day.Commands.Count;
        for (int index = 0; index < count; index++)
        {
            Send(client, day.Commands[index], _run + index.ToString(CultureInfo.InvariantCulture));
            if (index % CommandsPerFlush == 0)
                await AwaitAnswersAsync(client, index - Window, stop);
        }
        await AwaitAnswersAsync(client, count, stop);
        var elapsed = Stopwatch.GetElapsedTime(start);

        // Cancelling what is left clears the book for another run. The last of these answers comes behind every fill.
        long[] left;
        lock (_open)
            left = [.. _open.Union(_sent.Keys.Take(1))];
        foreach (long order in left)
            client.Cancel($"{_run}x{order}", _sent[order].Id, symbol, _sent[order].Entry.Side);
        await AwaitAnswersAsync(client, count + left.Length, stop);
        return _tally.Result(elapsed);
    }

    private void Send(FixClient client, FlowCommand command, string id)
    {
        if (command.Action is FlowAction.New or FlowAction.Ioc)
        {
            _sent[command.Id] = (id, command);
            client.Enter(id, symbol, new OrderTerms(command.Side, command.Size, command.Price, TimeInForce: command.Action == FlowAction.Ioc ? TimeInForce.Ioc : TimeInForce.Day));
            return;
        }

        var (previous, entry) = _sent.GetValueOrDefault(command.Id, ("none", command));
        if (command.Action == FlowAction.Reduce && day.TotalAfter(command) is { IsZero: false } total)
        {
            _sent[command.Id] = (id, entry);
            client.Replace(id, previous, symbol, new OrderTerms(entry.Side, total, entry.Price));
        }
        else
        {
            client.Cancel(id, previous, symbol, entry.Side);
        }
    }

    private async Task AwaitAnswersAsync(FixClient client, int count, CancellationToken stop)
    {
        await client.FlushAsync();
        for (var (seen, since) = (-1, 0L); Volatile.Read(ref _answered) is var answered && answered < count;)
        {
            if (answered != seen)
                (seen, since) = (answered, Stopwatch.GetTimestamp());
            string? cause = client.Closed.IsCompleted ? await client.Closed
                : Stopwatch.GetElapsedTime(since) > ReplayTally.ReplyTimeout ? $"nothing was answered for {ReplayTally.ReplyTimeout.TotalSeconds} s"
                : null;
            if (cause is not null)
                throw ReplayTally.Stopped(Answered, day, cause);
            await _progress.WaitAsync(TimeSpan.FromMilliseconds(5), stop);
        }
    }

    private void OnMessage(byte[] message)
    {
        string? id = FixFramer.Text(message, Tag.ClOrdId);
        if (id is not null && !id.StartsWith(_run, StringComparison.Ordinal))
            return;
        long? order = id is not null && int.TryParse(id.AsSpan(_run.Length), out int index) ? day.Commands[index].Id : null;
        char execType = FixFramer.Field(message, Tag.ExecType) is [var code] ? (char)code : '8';

        if (execType is '1' or '2')
            OnFill(message, order.GetValueOrDefault());
        if (execType == '8' && (order is not null || id is null))
        {
            _tally.Reject(FixFramer.Text(message, Tag.Text) ?? "no cause given");
        }
        else if (order is { } known)
        {
            lock (_open)
                _ = FixFramer.Is(message, Tag.LeavesQty, '0') ? _open.Remove(known) : _open.Add(known);
        }

        bool isAnswer = execType is '0' or '5' or '8' || (execType == '4' && !FixFramer.Field(message, Tag.OrigClOrdId).IsEmpty);
        if (isAnswer && Interlocked.Increment(ref _answered) % CommandsPerFlush == 0 && _progress.CurrentCount == 0)
            _progress.Release();
    }

    private void OnFill(byte[] report, long order) => _tally.Fill(
        FixFramer.Number(report, Tag.TrdMatchId).GetValueOrDefault(), order, FixFramer.Is(report, Tag.LastLiquidityInd, '2'),
        Price.Parse(FixFramer.Text(report, Tag.LastPx)!), Quantity.FromRaw(FixFramer.Number(report, Tag.LastShares).GetValueOrDefault()));
}
