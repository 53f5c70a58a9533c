using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>Market control in the demo. It leaves alone the visitor's sessions and trades, and the instrument on the screen.</summary>
internal sealed class SimulatedOperator(VenueClient venue, DemoDay day, MarketWatch watch)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(9);
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(30);

    private readonly Random _random = new(5);
    private volatile bool _isKilling;
    private int _actions;

    /// <summary>Halts and kills withdraw orders, so they end well before those for the close matter.</summary>
    private bool HasTime => day.Clock.Now + 3 * Outage * day.Clock.Speed < day.FirstClose;

    public async Task RunAsync(string[] members, string shown, CancellationToken stop)
    {
        string[] symbols = [.. day.Stocks.Select(stock => stock.Symbol).Where(symbol => symbol != shown)];
        Func<Task>[] turns = [() => HaltAsync(Any(symbols), stop), () => BreakAsync(stop), () => KillAsync(Any(members), stop)];
        for (int turn = 0; ; turn++)
        {
            await Task.Delay(Pause, stop);
            if (!HasTime)
                return;
            await turns[turn % turns.Length]();
        }
    }

    /// <summary>Waits until a member is not killed, whether by this operator or by the visitor.</summary>
    public async Task ReadmittedAsync(string member, CancellationToken stop)
    {
        MemberStates states;
        do
        {
            await Task.Delay(500, stop);
            states = await venue.AskAsync<MemberStates>(ActorId.SessionSupervisor, new GetMembers(), stop);
        }
        while (_isKilling
            || states.Members.Any(state => state.Member.Code == member && state.Bar == Bar.Killed)
            || states.Sessions.Any(state => state.Session.Name == member && state.Bar == Bar.Killed));
    }

    private async Task HaltAsync(string symbol, CancellationToken stop)
    {
        await ActAsync($"halt {symbol}", new SetStatus(Scope.Instrument, symbol, TradingStatus.Halted), done => $"halted {symbol}: {done.Orders} orders cancelled", stop);
        await Task.Delay(Outage, stop);
        await ActAsync($"resume {symbol}", new SetStatus(Scope.Instrument, symbol, TradingStatus.Active), _ => $"resumed {symbol}", stop);
    }

    private async Task BreakAsync(CancellationToken stop)
    {
        SessionId?[] guests = [.. new[] { DemoMarket.GuestSession, StarterVenue.AtpSession, Ticket.Session }.Select(name => venue.Directory.FindLogin(name)?.Id)];
        if (watch.Latest.LastOrDefault(each => !guests.Contains(each.Trade.Buy.Session) && !guests.Contains(each.Trade.Sell.Session)) is not var (instrument, trade))
            return;
        string words = $"broke a trade: {instrument.Umtf} {Figures.Count(trade.Quantity.Raw)} @ {Figures.Price(instrument, trade.Price)}";
        await ActAsync($"break trade {trade.Id}", new ReviewTrade(trade.Id, ReviewStep.Break), _ => words, stop);
    }

    private async Task KillAsync(string member, CancellationToken stop)
    {
        _isKilling = true;
        await ActAsync($"kill {member}", new SetBar(member, false, Bar.Killed), done => $"killed a member: cut off, {done.Orders} orders cancelled", stop);
        await Task.Delay(Outage, stop);
        await ActAsync($"reinstate {member}", new SetBar(member, false, Bar.None), _ => "reinstated the member, which logs on again", stop);
        _isKilling = false;
    }

    private async Task ActAsync(string what, object action, Func<Effects, string> notice, CancellationToken stop)
    {
        var record = await venue.ActAsync(new Act($"demo-{++_actions}", "demo", "To show market control", what, action), ReplyTimeout, stop);
        if (record is { Finished: { } time, Effects.Refusal: null })
            watch.Announce(new Notice(time, $"The operator {notice(record.Effects)}"));
    }

    private string Any(string[] names) => names[_random.Next(names.Length)];
}
