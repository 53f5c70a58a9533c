using Exchange.Actors.Hosting;
using Exchange.Actors.Sessions;
using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;
using Exchange.Node.BackOffice.Reports;

namespace Exchange.Node.Server.Telemetry;

/// <summary>
/// Today's order-to-trade ratios. A member's sessions may be on several nodes, and all their counts would be too much to send. But if the sum
/// over N nodes is above a limit, one node's part is above an Nth of it. So each node reports only such suspects, and only those are summed.
/// </summary>
internal sealed class RatioMonitor(ClusterNodes nodes, VenueDirectory directory, NodeClocks clocks, SessionServices services)
{
    public const int MaxSuspects = 10_000;

    public RatioSuspects Suspects(MemberSnapshot members, GetRatioSuspects query)
    {
        bool IsHigh(long orders, long trades, long limit) => (Int128)orders * query.Nodes > (Int128)(limit + 1) * Math.Max(1, trades);
        var parts = members.Sessions.SelectMany(sessions => TablesOf(sessions, query.Day).SelectMany(table => table.InUse())
            .AggregateBy(each => new RatioKey(sessions.Key, new InstrumentId(each.Id)), default(OrderCounts), (sum, each) => sum.Plus(each.Value)));

        // Volume without a trade is common, and a breach only if the member has traded through another node.
        var suspects = from part in parts
                       let byNumber = IsHigh(part.Value.Orders, part.Value.Transactions, query.LimitByNumber)
                       where byNumber || IsHigh(part.Value.OrderVolume, part.Value.TradedVolume, query.LimitByVolume)
                       orderby (byNumber || part.Value.TradedVolume > 0) descending, part.Value.OrderVolume descending
                       select part.Key;
        return new RatioSuspects([.. suspects.Take(MaxSuspects)]);
    }

    public RatioParts Parts(MemberSnapshot members, GetRatioParts query) => new([.. query.Keys.Select(key =>
        TablesOf(members.Sessions[key.Member], query.Day)
            .Aggregate(default(OrderCounts), (sum, table) => sum.Plus(table.Read(key.Instrument.Value))))]);

    /// <summary>Null if a node did not answer, since a part alone may look like a breach.</summary>
    public async Task<(string Subject, string Text)[]?> BreachesAsync(MemberSnapshot members, RatioLimits limits, CancellationToken stop)
    {
        var day = TradingDay.Of(clocks.Venue.Now);
        var named = await nodes.AskMonitorsAsync<RatioSuspects>(new GetRatioSuspects(day, limits.ByNumber, limits.ByVolume, nodes.Members.Count()), stop);
        RatioKey[] keys = [.. named.SelectMany(node => node?.Keys ?? []).Distinct()];
        var parts = keys.Length == 0 ? [] : await nodes.AskMonitorsAsync<RatioParts>(new GetRatioParts(day, keys), stop);
        if (named.Contains(null) || parts.Contains(null))
            return null;
        return [.. from each in keys.Index()
                   let counts = parts.Aggregate(default(OrderCounts), (sum, node) => sum.Plus(node!.Counts[each.Index]))
                   where counts.ByNumber > limits.ByNumber || counts.ByVolume > limits.ByVolume
                   let subject = $"{members.Codes.GetValueOrDefault(each.Item.Member)} {directory.Find(each.Item.Instrument)?.Umtf}"
                   select (subject, Describe(counts, limits))];
    }

    private static string Describe(OrderCounts counts, RatioLimits limits)
    {
        string[] breaches =
        [
            counts.ByNumber > limits.ByNumber ? $"above {limits.ByNumber} by number" : "",
            counts.ByVolume > limits.ByVolume ? $"above {limits.ByVolume} by volume" : "",
        ];
        return $"Today's ratio is {string.Join(" and ", breaches.Where(text => text.Length > 0))}: "
            + $"{counts.Orders} orders for {counts.OrderVolume} shares, of which {counts.Transactions} traded {counts.TradedVolume}.";
    }

    private IEnumerable<PagedTable<OrderCounts>> TablesOf(IEnumerable<SessionState> sessions, DateOnly day) =>
        sessions.Select(state => services.Meters.GetValueOrDefault(state.Id)?.Today).Where(counts => counts?.Day == day).Select(counts => counts!.ByInstrument);
}
