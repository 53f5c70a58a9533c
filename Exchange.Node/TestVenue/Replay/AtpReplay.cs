using System.Diagnostics;
using Exchange.Contracts.Atp;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.TestVenue.Replay;

/// <summary>Sends a recorded day to a venue over one ATP session, and collects the fills. Each request's tag is its command's order.</summary>
internal sealed class AtpReplay(LobsterDay day, InstrumentId instrument)
{
    private readonly ReplayTally _tally = new();
    private int _answered;

    public int Answered => Math.Min(Volatile.Read(ref _answered), day.Commands.Count);

    /// <summary>Its logout cancels what is left, which clears the book for another run.</summary>
    public async Task<ReplayResult> RunAsync(AtpClientOptions login, CancellationToken stop)
    {
        var (client, first) = await AtpSessions.LogInAsync(login, stop);
        await using var session = client;
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            long start = Stopwatch.GetTimestamp();
            _ = Task.Run(() => SendAsync(client, first, over.Token), over.Token);
            while (_answered <= day.Commands.Count)
                Read((await NextAsync(client, over)).Message, first);
            return _tally.Result(Stopwatch.GetElapsedTime(start));
        }
        catch (AtpException failure)
        {
            throw ReplayTally.Stopped(Answered, day, AtpSessions.CauseOf(failure));
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            throw ReplayTally.Stopped(Answered, day, $"nothing was answered for {ReplayTally.ReplyTimeout.TotalSeconds} s");
        }
    }

    private static async ValueTask<AtpEvent> NextAsync(AtpClient client, CancellationTokenSource over)
    {
        AtpEvent next;
        while (!client.Events.TryRead(out next))
        {
            over.CancelAfter(ReplayTally.ReplyTimeout);
            await client.Events.WaitToReadAsync(over.Token);
        }
        return next;
    }

    // A failure here is the client's, and reaches the reader too.
    private async Task SendAsync(AtpClient client, uint first, CancellationToken stop)
    {
        var sent = new Dictionary<long, (uint Ref, Price Price)>();
        foreach (var command in day.Commands)
        {
            ulong tag = (ulong)command.Id;
            if (command.Action is FlowAction.New or FlowAction.Ioc)
            {
                var duration = command.Action == FlowAction.Ioc ? AtpTimeInForce.ImmediateOrCancel : AtpTimeInForce.Day;
                var add = new AtpOrderAdd(instrument, command.Side, command.Size, command.Price, TimeInForce: duration, UserTag: tag);
                sent[command.Id] = (await client.SendAsync(add, stop), command.Price);
                continue;
            }
            var (orderRef, price) = sent.GetValueOrDefault(command.Id);
            if (command.Action == FlowAction.Reduce && day.TotalAfter(command) is { IsZero: false } total)
                await client.SendAsync(new AtpOrderModify(orderRef, price, total, tag), stop);
            else
                await client.SendAsync(new AtpOrderCancel(orderRef, tag), stop);
        }

        // The answer to one more request comes behind every fill.
        await client.SendAsync(new AtpOrderCancel(first), stop);
    }

    private void Read(IAtpMessage message, uint first)
    {
        if (message is AtpTrade trade && trade.OrderRef >= first)
            _tally.Fill(trade.TradeId.Raw, (long)trade.UserTag, trade.Liquidity != AtpLiquidity.Added, trade.Price, trade.Quantity);
        var (request, status) = message switch
        {
            AtpOrderAddResponse response => (response.OrderRef, response.Status),
            AtpOrderModifyResponse response => (response.RequestRef, response.Status),
            AtpOrderCancelResponse response => (response.RequestRef, response.Status),
            _ => default,
        };
        if (request < first)
            return;
        if (status.RejectReason is { } reason && request - first < day.Commands.Count)
            _tally.Reject(reason == AtpRejectReason.OrderNotOpen ? RejectReason.UnknownOrder.Text() : AtpSessions.Describe(reason));
        Volatile.Write(ref _answered, _answered + 1);
    }
}
