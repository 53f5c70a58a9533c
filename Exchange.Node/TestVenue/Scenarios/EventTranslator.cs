using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Node.TestVenue.Scenarios;

/// <summary>Puts the books' events into a scenario's words and names.</summary>
internal sealed class EventTranslator
{
    private readonly Dictionary<string, OrderId> _ids = [];
    private readonly Dictionary<OrderId, string> _names = [];
    private readonly Dictionary<OrderId, long> _open = [];
    private readonly Dictionary<(OrderId Buy, OrderId Sell), TradeId> _trades = [];

    public Instrument[] Instruments { get; set; } = [];

    public string SymbolOf(ActorId book) => Instruments.First(instrument => instrument.Id.Value == book.Number).Umtf;

    public OrderId? Find(string name) => _ids.TryGetValue(name, out var id) ? id : null;

    /// <summary>The latest trade between two orders.</summary>
    public TradeId FindTrade(string buy, string sell) => _trades.GetValueOrDefault((Find(buy).GetValueOrDefault(), Find(sell).GetValueOrDefault()));

    public bool IsLive(string name) => Find(name) is { } id && _open[id] > 0;

    public void Name(OrderId id, Ticket ticket) => (_ids[ticket.ClientId], _names[id], _open[id]) = (id, ticket.ClientId, ticket.Terms.Quantity.Raw);

    public ScenarioEvent Resting(RestingOrder order) => new(
        "resting", Id(order.Id), ("side", order.Side == Side.Buy ? "buy" : "sell"), Number("price", order.Price), Number("shown", order.Shown), Number("leaves", order.Leaves));

    /// <summary>Null for a record that scenarios do not show.</summary>
    public ScenarioEvent? Tell(ActorId book, object record)
    {
        switch (record)
        {
            case Accepted e:
                return new("accepted", Id(e.Id));
            case Rejected e:
                _open[e.Id] = 0;
                return new("rejected", Id(e.Id), ("reason", e.Reason.Word()));
            case Refused e:
                return new("refused", Id(e.Id), ("reason", e.Reason.Word()));
            case Amended e:
                _open[e.Id] = e.Leaves.Raw;
                return new("amended", Id(e.Id), Number("qty", e.Quantity), Number("leaves", e.Leaves));
            case Restated e:
                return new("restated", Id(e.Id), Number("price", e.Price));
            case Cancelled e:
                _open[e.Id] -= e.Quantity.Raw;
                return new("cancelled", Id(e.Id), Number("qty", e.Quantity), ("reason", e.Reason.Word()));
            case Traded e:
                _open[e.Buy] -= e.Quantity.Raw;
                _open[e.Sell] -= e.Quantity.Raw;
                _trades[(e.Buy, e.Sell)] = e.Id;
                return new(
                    "trade", ("symbol", SymbolOf(book)), ("book", book.Kind.ToString().ToLowerInvariant()), Id(e.Buy, "buy"), Id(e.Sell, "sell"),
                    Number("qty", e.Quantity), Number("price", e.Price), ("cleared", e.Cleared ? "yes" : "no"));
            case Paired e:
                return new("locked", Id(e.Buy, "buy"), Id(e.Sell, "sell"), Number("qty", e.Quantity));
            case Busted { Trade: var trade }:
                return new("busted", Id(trade.Buy, "buy"), Id(trade.Sell, "sell"), Number("qty", trade.Quantity));
            default:
                return null;
        }
    }

    private (string, object) Id(OrderId id, string name = "id") => (name, _names[id]);

    private static (string, object) Number(string name, Quantity quantity) => (name, (decimal)quantity.Shares);

    private static (string, object) Number(string name, Price price) => (name, price.ToDecimal());
}
