using System.Diagnostics;
using Exchange.Node.BackOffice.Audit;

namespace Exchange.Tests.Faults;

/// <summary>Faults one after another under load, each once the venue has recovered from the last, and then the comparison with the journal.</summary>
internal sealed class FaultRun(Fleet fleet, Floor floor, SessionJournals journals, Findings findings, int seed, Action<FormattableString> say)
{
    private const int InterveneEvery = 3;

    private readonly Random _random = new(seed);
    private readonly List<(Fault Fault, TimeSpan Pause)> _pauses = [];
    private readonly List<Intervention> _interventions = [];

    public async Task RunAsync(int faults)
    {
        foreach (var service in fleet.Services.SkipLast(1))
            service.Start();
        await fleet.WholeAsync(_ => true);
        await floor.SpreadAsync(fleet, 0);
        floor.Open(fleet, _random);

        var saboteur = new Saboteur(fleet, _random);
        foreach (var fault in Saboteur.Plan(_random).Take(faults))
        {
            await CatchUpAsync(floor.Traders);
            var nodes = await fleet.WholeAsync(node => node.Service.IsGateway || node.Instruments > 0);
            await SufferAsync(saboteur, fault, saboteur.VictimOf(fault, nodes, floor.Cautious[0].Gateway));
            findings.AssertNone();
        }

        await floor.CloseAsync();
        await CheckAsync();
    }

    private Task CatchUpAsync(IEnumerable<ITradingMember> members)
    {
        long now = Stopwatch.GetTimestamp();
        return fleet.UntilAsync("every request is answered", () => Floor.HaveCaughtUp(members, now));
    }

    private async Task SufferAsync(Saboteur saboteur, Fault fault, Service victim)
    {
        var before = floor.Members.ToDictionary(member => member, member => (member.Gateway, member.Disconnects));
        bool IsHit(IMember member) => victim is null || before[member].Gateway == victim;
        var intervention = _pauses.Count % InterveneEvery == 1 ? new Intervention(fleet, floor, findings, _random.GetItems(Trader.Stocks, 1)[0].Symbol) : null;
        var exposed = floor.Cautious.Where(IsHit).Select(member => (Member: member, Cancelled: CancelledOnDisconnect(member), member.Blotter.Open)).ToList();
        exposed.ForEach(each => each.Member.StaysAway = true);
        fleet.Victim = victim;

        long start = Stopwatch.GetTimestamp();
        say($"{DateTime.UtcNow:HH:mm:ss.fff} {_pauses.Count + 1}: {fault} {victim?.Name}{(intervention is null ? "" : ", with a kill and a halt")}");
        await Task.WhenAll(saboteur.InflictAsync(fault, victim), intervention?.BeginAsync() ?? Task.CompletedTask);
        await CatchUpAsync(floor.Steady);

        // Cancel on disconnect must not wait for the member to come back.
        await fleet.UntilAsync("orders are cancelled on disconnect", () => exposed.TrueForAll(each => CancelledOnDisconnect(each.Member) > each.Cancelled));
        exposed.ForEach(each => each.Member.StaysAway = false);
        await fleet.WholeAsync(node => node.Service.IsGateway || node.Instruments > 0);
        fleet.Victim = null;
        if (intervention is not null)
        {
            await intervention.EndAsync();
            _interventions.Add(intervention);
        }

        await CatchUpAsync(floor.Traders);
        _pauses.Add((fault, floor.PauseSince(start)));
        say($"    resumed in {_pauses[^1].Pause.TotalSeconds:F1} s, whole in {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s");
        foreach (var member in floor.Members.Where(member => !IsHit(member) && (intervention is null || member != floor.Runaway)))
        {
            if (member.Disconnects != before[member].Disconnects)
                findings.Add(Harm.Other, $"{member.Session} was disconnected from {before[member].Gateway.Name} by {fault} of {victim.Name}");
        }

        foreach (var (member, _, orders) in exposed)
            await EndedAsync(member, orders);
        await EndedAsync(floor.Runaway, intervention?.Orders ?? []);
        int first = _random.Next(2);
        if (victim is null or { IsGateway: true } || intervention is not null)
            await floor.SpreadAsync(fleet, first);
    }

    private int CancelledOnDisconnect(ITradingMember member) => member.CancelledOnDisconnect(journals.Of(member));

    private Task EndedAsync(ITradingMember member, int[] orders) => fleet.UntilAsync($"the orders of {member.Session} have ended", () => orders.All(member.Blotter.HasEnded));

    private async Task CheckAsync()
    {
        await fleet.UntilAsync("the last request is answered", () => floor.Traders.All(member => member.Blotter.Outcomes.All(outcome => outcome.Answered is not null)));
        AuditReport audit = null;
        await fleet.UntilAsync("the venue is at rest", () =>
        {
            using var connection = journals.Database.Connect();
            audit = JournalAudit.Run(connection, atRest: true);
            return audit.Counts.InFlight == 0 && floor.Members.All(member => member.HasHeard(journals.Of(member)));
        });

        foreach (var finding in audit.Findings)
            findings.Add(Harm.Other, $"{finding}");
        foreach (var member in floor.Members)
            member.Check(() => journals.Of(member));
        foreach (var member in floor.Traders)
        {
            foreach (var outcome in member.Blotter.Outcomes.Where(outcome => outcome.Reject is not null))
            {
                if (!(outcome.Request.Verb != Verb.Enter && member.Blotter.HasEnded(outcome.Request.Order)) && !_interventions.Exists(each => each.Explains(member, outcome)))
                    findings.Add(Harm.Other, $"{member.Session} had {outcome.Request} rejected as {outcome.Reject}");
            }
        }

        Array.ForEach(floor.DropCopies, copy => copy.CheckFills(journals));
        await floor.Subscriber.CheckAsync(journals.Trades);
        Report(audit.Counts);
        findings.AssertNone();
        Assert.All([Book.Continuous, Book.Aod], book => Assert.All(floor.Traders, member => Assert.NotEqual(0, member.Blotter.FillsIn(book))));
    }

    private void Report(AuditCounts counts)
    {
        void Line(string kind, IEnumerable<(Fault Fault, TimeSpan Pause)> each)
        {
            if (each.Select(fault => fault.Pause.TotalSeconds).Order().ToArray() is [.., var worst] seconds)
                say($"{kind,-20}{seconds.Length,4} times, resumed in {(seconds[seconds.Length / 2] + seconds[(seconds.Length - 1) / 2]) / 2:F1} s at the median, {worst:F1} s at worst");
        }

        foreach (var kind in Enum.GetValues<Fault>())
            Line($"{kind}", _pauses.Where(each => each.Fault == kind));
        Line("Any kill -9", _pauses.Where(each => each.Fault <= Fault.KillSupervisors));
        say($"{fleet.Services.Sum(service => service.FalseStarts)} nodes were removed while starting, and started again");
        say($"Disconnects: {string.Join(", ", floor.Members.Select(member => $"{member.Session} {member.Disconnects}"))}");
        say($"{floor.Subscriber}; {floor.DropCopies[0].Fills} fills by drop copy");
        int requests = floor.Traders.Sum(member => member.Blotter.Outcomes.Length);
        say($"Seed {seed}: {_pauses.Count} faults, {_interventions.Count} with a kill and a halt, {requests} requests, {counts.Trades} trades, {counts.Reports} reports; {findings}");
    }
}
