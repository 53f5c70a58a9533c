using System.Diagnostics;
using Exchange.Contracts.Atp;
using Exchange.Node;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Benchmarks.Rig;

/// <summary>Sends a script once, at one pace or another. It fails unless every request has one answer, none is rejected and the fills are the script's.</summary>
internal sealed class ScriptRun(AtpLine line, Script script)
{
    private readonly long[] _answeredAt = new long[script.Count];
    private readonly AtpTrade[] _trades = new AtpTrade[2 * script.Fills.Values.Sum(fills => fills.Count)];
    private int _answered;
    private int _traded;

    /// <summary>The most that the garbage collector stopped this process between two sendings of <see cref="Paced"/>.</summary>
    public TimeSpan LongestPause { get; private set; }

    /// <summary>Hands all the requests to the socket at once, and gives the time to the last answer.</summary>
    public TimeSpan Flood()
    {
        long start = Stopwatch.GetTimestamp();
        ReadWhile(() => line.Send(script.Frames(0, script.Count)));
        return Stopwatch.GetElapsedTime(start, _answeredAt.Max());
    }

    /// <summary>Sends each request when the one before has its answer, and gives the round trips in milliseconds.</summary>
    public double[] OneAtATime(Func<bool>? goesOn = null)
    {
        var times = new List<double>(script.Count);
        while (_answered < script.Count && goesOn?.Invoke() != false)
        {
            var (index, sent) = (_answered, Stopwatch.GetTimestamp());
            line.Send(script.Frames(index, index + 1));
            while (_answered == index)
                ReadOne();
            times.Add(Stopwatch.GetElapsedTime(sent, _answeredAt[index]).TotalMilliseconds);
        }
        Verify();
        return [.. times];
    }

    /// <summary>Sends on a schedule that waits for no answer, and gives the milliseconds from when each request was due to its answer.</summary>
    public double[] Paced(int perSecond)
    {
        long start = Stopwatch.GetTimestamp();
        ReadWhile(() =>
        {
            var paused = GC.GetTotalPauseDuration();
            for (int sent = 0; sent < script.Count; Thread.Sleep(1))
            {
                int due = (int)Math.Min(script.Count, 1 + (Stopwatch.GetElapsedTime(start).TotalSeconds * perSecond));
                line.Send(script.Frames(sent, due));
                var pause = GC.GetTotalPauseDuration() - paused;
                (sent, paused, LongestPause) = (due, paused + pause, pause > LongestPause ? pause : LongestPause);
            }
        });
        return [.. _answeredAt.Select((at, index) => Stopwatch.GetElapsedTime(start, at).TotalMilliseconds - (1000.0 * index / perSecond))];
    }

    private void ReadWhile(Action send)
    {
        var sending = Own.Thread(send);
        while (_answered < script.Count)
            ReadOne();
        sending.GetAwaiter().GetResult();
        Verify();
    }

    private void ReadOne()
    {
        var frame = line.Read();
        switch (AtpFrame.TypeOf(frame))
        {
            case AtpMessageType.OrderAddResponse when AtpOrderAddResponse.Read(frame) is var response:
                Answer(response.OrderRef, response.Status);
                break;
            case AtpMessageType.OrderModifyResponse when AtpOrderModifyResponse.Read(frame) is var response:
                Answer(response.RequestRef, response.Status);
                break;
            case AtpMessageType.OrderCancelResponse when AtpOrderCancelResponse.Read(frame) is { RequestRef: not 0 } response:
                Answer(response.RequestRef, response.Status);
                break;
            case AtpMessageType.Trade:
                Repo.Require(_traded < _trades.Length, "There were more fills than the day has");
                _trades[_traded++] = AtpTrade.Read(frame);
                break;
        }
    }

    // The recorded day cancels a few orders that have filled.
    private void Answer(uint request, AtpStatus status)
    {
        if (status.RejectReason is not (null or AtpRejectReason.OrderNotOpen) || _answeredAt[request - script.First] != 0)
            throw CommandException.Failed($"Request {request} was rejected or answered twice: {status}.");
        _answeredAt[request - script.First] = Stopwatch.GetTimestamp();
        _answered++;
    }

    private void Verify()
    {
        while (_traded < _trades.Length)
            ReadOne();
        foreach (var trades in _trades.GroupBy(trade => trade.Instrument))
        {
            var tally = new ReplayTally();
            foreach (var trade in trades)
                tally.Fill(trade.TradeId.Raw, (long)trade.UserTag, trade.Liquidity != AtpLiquidity.Added, trade.Price, trade.Quantity);
            Repo.Require(tally.Result(default).Fills.SequenceEqual(script.Fills[trades.Key]), $"The fills in instrument {trades.Key} are not those of the day");
        }
    }
}
