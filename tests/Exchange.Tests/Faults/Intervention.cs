using System.Diagnostics;

namespace Exchange.Tests.Faults;

/// <summary>An operator kills a member and halts an instrument in the middle of a fault, and undoes both when it is over.</summary>
internal sealed class Intervention(Fleet fleet, Floor floor, Findings findings, string symbol)
{
    private long _asked, _halted, _lifted;

    public async Task BeginAsync()
    {
        _asked = Stopwatch.GetTimestamp();
        Orders = floor.Runaway.Blotter.Open;
        await Task.WhenAll(fleet.ActAsync("kill", "member", "D"), fleet.ActAsync("halt", "symbol", symbol));
        _halted = Stopwatch.GetTimestamp();
        await fleet.UntilAsync("the killed member is cut off", () => floor.Runaway.Gateway is null);
    }

    /// <summary>The killed member's orders, which must all have ended.</summary>
    public int[] Orders { get; private set; }

    public async Task EndAsync()
    {
        await fleet.UntilAsync("orders meet the halt", () => Floor.HaveCaughtUp(floor.Steady, _halted));
        if (floor.Runaway.Gateway is not null)
            findings.Add(Harm.Other, "A killed member has logged on");
        foreach (var outcome in floor.Traders.SelectMany(member => member.Blotter.Outcomes))
        {
            if (outcome is { Answered: not null, Reject: null } && outcome.Request.Symbol == symbol && outcome.Made > _halted)
                findings.Add(Harm.Other, $"{outcome.Request} was accepted during a halt");
        }

        await Task.WhenAll(fleet.ActAsync("reinstate", "member", "D"), fleet.ActAsync("resume", "symbol", symbol));
        _lifted = Stopwatch.GetTimestamp();
    }

    public bool Explains(ITradingMember member, Outcome rejected) => rejected.Answered > _asked && rejected.Made < _lifted
        && (rejected.Reject == "halted" ? rejected.Request.Symbol == symbol : rejected.Reject == "member" && member == floor.Runaway);
}
