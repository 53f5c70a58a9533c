using System.Globalization;
using Exchange.Contracts.Atp;

namespace Exchange.Node.TestVenue.Client;

internal sealed class AtpTrader : ITrader
{
    private readonly AtpClient _client;

    // The sequence number before that of request 1.
    private readonly long _base;

    private AtpTrader(AtpClient client, long numberBefore, Action<TraderNews> hear)
    {
        (_client, _base) = (client, numberBefore);
        Closed = Task.Run(() => ReadAsync(hear));
    }

    public Task<string> Closed { get; }

    public static async Task<ITrader> LogInAsync(AtpClientOptions login, Action<TraderNews> hear, CancellationToken stop)
    {
        var (client, first) = await AtpSessions.LogInAsync(login, stop);
        return new AtpTrader(client, first - 1, hear);
    }

    public async ValueTask SendAsync(TraderRequest request)
    {
        var (terms, order) = (request.Terms, (uint)(_base + request.Order));
        try
        {
            await (request.Kind switch
            {
                RequestKind.Enter => _client.SendAsync(AddOf(request.Instrument, terms)),
                RequestKind.Amend => _client.SendAsync(new AtpOrderModify(order, terms.Price.GetValueOrDefault(), terms.Quantity)),
                _ => _client.SendAsync(new AtpOrderCancel(order)),
            });
        }
        catch (AtpException)
        {
            // The reading task meets the same failure, and reports it.
        }
    }

    public ValueTask FlushAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await _client.DisposeAsync();
        await Closed;
    }

    private static AtpOrderAdd AddOf(string instrument, OrderTerms terms) => new(
        new InstrumentId(ushort.Parse(instrument, CultureInfo.InvariantCulture)), terms.Side, terms.Quantity, terms.Price.GetValueOrDefault(),
        terms.Type == OrderType.PostOnly ? AtpOrderType.PostOnly : AtpOrderType.Limit,
        terms.TimeInForce switch { TimeInForce.Ioc => AtpTimeInForce.ImmediateOrCancel, TimeInForce.Fok => AtpTimeInForce.FillOrKill, _ => AtpTimeInForce.Day });

    private async Task<string> ReadAsync(Action<TraderNews> hear)
    {
        try
        {
            await foreach (var (_, message) in _client.Events.ReadAllAsync())
            {
                var news = message switch
                {
                    AtpTrade e => new TraderNews(e.OrderRef - _base, NewsKind.Filled, null, e.Quantity, e.Price, e.TradeId.Raw),
                    AtpOrderAddResponse e => NewsOf(e.OrderRef, e.Status),
                    AtpOrderModifyResponse e => NewsOf(e.RequestRef, e.Status),
                    AtpOrderCancelResponse e => NewsOf(e.RequestRef == 0 ? e.OrderRef : e.RequestRef, e.Status),
                    _ => default,
                };
                if (news.Request > 0)
                    hear(news);
            }
            return "it has logged out";
        }
        catch (AtpException failure)
        {
            return AtpSessions.CauseOf(failure);
        }
    }

    private TraderNews NewsOf(uint number, AtpStatus status) => status switch
    {
        { RejectReason: AtpRejectReason.OrderNotOpen } => new(number - _base, NewsKind.TooLate),
        { RejectReason: { } reason } => new(number - _base, NewsKind.Rejected, AtpSessions.Describe(reason)),
        { CancelReason: AtpCancelReason.None } => new(number - _base, NewsKind.Cancelled, "whatever could not fill at once"),
        { CancelReason: { } reason } => new(number - _base, NewsKind.Cancelled, AtpSessions.Describe(reason)),
        _ => new(number - _base, status.State == AtpState.Modified ? NewsKind.Amended : NewsKind.Accepted),
    };
}
