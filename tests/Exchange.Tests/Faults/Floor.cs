using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Exchange.Tests.Faults;

/// <summary>The members, their steady load and a primary market's quotes. Requests are made on time whether or not the venue answers.</summary>
internal sealed class Floor : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource _stop = new();
    private readonly Service[] _gateways;
    private Task _load = Task.CompletedTask;

    public Floor(Fleet fleet, Findings findings)
    {
        _gateways = fleet.Gateways;
        FixMember Fix(string session) => new(session, "test-password", _gateways, findings);
        Steady = [Fix("A-FIX"), Fix("B-FIX")];
        Cautious = [Fix("C-FIX"), new AtpMember("A-ATP", "test-password", _gateways, findings)];
        Runaway = Fix("D-FIX");
        DropCopy Copy(string session) => new(session, "test-password", [Steady[0], Cautious[1]], _gateways, findings);
        DropCopies = [Copy("A-TRADES"), Copy("A-ORDERS")];
        Members = [.. Steady, Cautious[0], Runaway, Cautious[1], .. DropCopies];
        Subscriber = new Subscriber(fleet, findings);
    }

    /// <summary>Those that log on again at once, and by whom pauses are measured.</summary>
    public ITradingMember[] Steady { get; }

    /// <summary>Those with cancel on disconnect, one over FIX and one over ATP. They share a gateway.</summary>
    public ITradingMember[] Cautious { get; }

    /// <summary>Member D, whom the operator kills now and then.</summary>
    public ITradingMember Runaway { get; }

    /// <summary>Member A's: one at the gateway of its FIX and ATP sessions, and one at the other.</summary>
    public DropCopy[] DropCopies { get; }

    /// <summary>They are dealt out to the gateways in this order.</summary>
    public IMember[] Members { get; }

    public Subscriber Subscriber { get; }

    public IEnumerable<ITradingMember> Traders => Members.OfType<ITradingMember>();

    public static TempFolder VenueFiles()
    {
        var files = TempFolder.WithTestVenue();
        files.Write("members.csv", """
            member,name,lei,stp,flow
            A,Test Member A,TEST0000000000000A32,off,client
            B,Test Member B,TEST0000000000000B29,off,client
            C,Test Member C,TEST0000000000000C26,off,client
            D,Test Member D,TEST0000000000000D23,off,client
            """);
        files.Write("sessions.csv", """
            session,member,protocol,password,cancel_on_disconnect,copies
            A-FIX,A,fix,test-password,off,
            B-FIX,B,fix,test-password,off,
            C-FIX,C,fix,test-password,on,
            D-FIX,D,fix,test-password,off,
            A-ATP,A,atp,test-password,on,
            A-TRADES,A,drop-copy,test-password,,trades
            A-ORDERS,A,drop-copy,test-password,,orders
            A-REPLAY,A,replay,test-a,,
            """);
        return files;
    }

    /// <summary>Shares the members between the gateways, starting with the given one.</summary>
    public Task SpreadAsync(Fleet fleet, int first)
    {
        var homes = Members.Select((member, index) => (Member: member, Gateway: _gateways[(first + index) % _gateways.Length])).ToList();
        homes.ForEach(home => home.Member.MoveTo(home.Gateway));
        return fleet.UntilAsync("each member is at its gateway", () =>
        {
            homes.FindAll(home => home.Member.Gateway is not null).ForEach(home => home.Member.MoveTo(home.Gateway));
            return homes.TrueForAll(home => home.Member.Gateway == home.Gateway);
        });
    }

    public void Open(Fleet fleet, Random random)
    {
        var traders = Traders.Select(member => new Trader(member, random.Next())).ToList();
        JsonArray quotes = [.. Trader.Stocks.Select(stock => new JsonObject { ["symbol"] = stock.Symbol, ["bid"] = stock.Low, ["ask"] = stock.High })];
        _load = Task.WhenAll(
            RepeatAsync(TimeSpan.FromSeconds(1), () => fleet.AskAsync("primary", quotes)),
            RepeatAsync(Interval, () =>
            {
                traders.ForEach(trader => trader.Step());
                return Task.CompletedTask;
            }));
    }

    /// <summary>Whether each of these members has had an answer to all that it has asked up to that time, and in every instrument to something later.</summary>
    public static bool HaveCaughtUp(IEnumerable<ITradingMember> members, long time) => members.All(member =>
        member.Blotter.Outcomes is var outcomes && outcomes.All(outcome => outcome.Made > time || outcome.Answered is not null) && Resumed(outcomes, time) is not null);

    /// <summary>
    /// How long trading took to resume: until each steady member had an answer in every instrument to a request made after the fault,
    /// or the longest wait of any request since, if that is more. A node that is leaving still answers for a while.
    /// </summary>
    public TimeSpan PauseSince(long fault) => Steady.Select(member => member.Blotter.Outcomes).Max(outcomes => outcomes
        .Where(outcome => outcome.Answered > fault)
        .Select(outcome => Stopwatch.GetElapsedTime(Math.Max(outcome.Made, fault), outcome.Answered.Value))
        .Append(Stopwatch.GetElapsedTime(fault, Resumed(outcomes, fault).Value))
        .Max());

    public async Task CloseAsync()
    {
        await _stop.CancelAsync();
        await _load;
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        foreach (var member in Members)
            await member.DisposeAsync();
        await Subscriber.DisposeAsync();
    }

    private static long? Resumed(Outcome[] outcomes, long since)
    {
        long?[] firsts = [.. outcomes.Where(outcome => outcome.Made > since && outcome.Answered is not null)
            .GroupBy(outcome => outcome.Request.Symbol, (_, each) => each.Min(outcome => outcome.Answered))];
        return firsts.Length == Trader.Stocks.Length ? firsts.Max() : null;
    }

    private Task RepeatAsync(TimeSpan interval, Func<Task> step) => Task.Run(async () =>
    {
        using var timer = new PeriodicTimer(interval);
        using var ends = _stop.Token.Register(timer.Dispose);
        do
            await step();
        while (await timer.WaitForNextTickAsync());
    });
}
