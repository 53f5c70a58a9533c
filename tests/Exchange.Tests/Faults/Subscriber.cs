using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Exchange.Contracts.Amd;
using Exchange.Tests.Actors.MarketData;

namespace Exchange.Tests.Faults;

/// <summary>
/// Follows the real-time feed, and fills its gaps by replay from each gateway in turn.
/// Loopback loses nothing, so it also leaves out some of what it hears, which keeps replay at work through every fault.
/// The product's <see cref="FeedClient"/> follows beside it, with such losses too, and must be given the same messages.
/// </summary>
internal sealed class Subscriber : IAsyncDisposable
{
    private const int LosesOneIn = 200;

    private readonly Fleet _fleet;
    private readonly Findings _findings;
    private readonly ConcurrentDictionary<uint, Wire> _messages = [];
    private readonly Dictionary<Service, RawReplay> _replays = [];
    private readonly PeriodicTimer _timer = new(TimeSpan.FromMilliseconds(250));
    private readonly Follower _client;
    private readonly Task _filling;
    private uint _highest;
    private uint _whole;

    public Subscriber(Fleet fleet, Findings findings)
    {
        (_fleet, _findings) = (fleet, findings);
        fleet.Feed.Heard = message =>
        {
            if (message.Type != 1 && message.Number % LosesOneIn != 0)
                _messages.TryAdd(message.Number, message);
            _highest = Math.Max(_highest, message.Type == 1 ? message.Number - 1 : message.Number);
        };
        var (address, packets) = (FeedTap.FreeAddress(), 0);
        _client = new Follower(new FeedClientOptions(address, AddressOf(fleet.Gateways[0]), "A-REPLAY", "test-a"));
        fleet.Feed.Relay = () => ++packets % LosesOneIn == 0 ? null : address;
        _filling = Task.Run(FillAsync);
    }

    /// <param name="trades">Every trade in the books' journals.</param>
    public async Task CheckAsync(Func<IEnumerable<(int Instrument, Traded Trade)>> trades)
    {
        await _fleet.UntilAsync("the feed is silent and has no gap", () => _filling.IsCompleted || (_whole == _highest && _fleet.Feed.Heartbeat == _whole + 1));
        Assert.Null(_filling.Exception);
        Wire[] day = [.. _messages.Values.OrderBy(message => message.Number)];
        var packets = _fleet.Feed.Messages;
        foreach (var gateway in _fleet.Gateways)
        {
            var replayed = await RawReplay.FetchAsync(AddressOf(gateway), 1, _whole);
            _findings.Compare($"the feed as {gateway.Name} replays it", day.Concat(packets).Select(Hex).Distinct(), replayed.Select(Hex));
        }

        Assert.Equal(Wire.Book(day), await _client.BookAtAsync(_whole));
        Assert.Equal(day.Select(message => AmdCodec.Decode(message.Bytes)), _client.Events);
        _findings.Compare(
            "the feed's trades",
            day.Where(message => message.Type == 5).Select(trade => $"{trade.U32(25)} in {trade.Security}: {trade.U32(9)} @ {trade.Px(13):F5}"),
            trades().Select(each => $"{each.Trade.Id.Value} in {each.Instrument}: {each.Trade.Quantity.Shares} @ {each.Trade.Price.ToDecimal():F5}"));
        foreach (var stock in Trader.Stocks)
        {
            var orders = (await _fleet.AskAsync($"admin/book?symbol={stock.Symbol}&limit=10000")).AsArray().Where(order => (string)order["book"] == "continuous");
            _findings.Compare(
                $"the book of {stock.Symbol}",
                Wire.Book(day, Trader.IdOf(stock.Symbol)).Select((order, place) => $"{place}: {order.Split(" #")[0].ToLowerInvariant()}"),
                orders.Select((order, place) => $"{place}: {order["side"]} {order["shown"]} @ {decimal.Parse($"{order["price"]}", CultureInfo.InvariantCulture):0.#####}"));
        }
    }

    public override string ToString() =>
        $"{_whole} feed messages from {_fleet.Feed.Senders} senders in turn, of which {_whole - _fleet.Feed.Messages.Length} came in no packet";

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _client.DisposeAsync();
        await _filling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var replay in _replays.Values)
            replay.Dispose();
    }

    private static string Hex(Wire message) => $"{message.Number}: {Convert.ToHexString(message.Bytes)}";

    private static IPEndPoint AddressOf(Service gateway) => new(IPAddress.Loopback, gateway.Node.ReplayPort);

    private static async Task<Wire> ReadAsync(RawReplay replay) => await replay.ReadAsync() ?? throw new IOException("The replay has been closed.");

    private async Task FillAsync()
    {
        for (int turn = 0; await _timer.WaitForNextTickAsync(); turn++)
        {
            var gateway = _fleet.Gateways[turn % _fleet.Gateways.Length];
            try
            {
                for (uint highest = _highest; _whole < highest; _whole++)
                {
                    if (!_messages.ContainsKey(_whole + 1))
                        await FetchAsync(gateway, _whole + 1, highest);
                }
            }
            catch (Exception failure) when (failure is IOException or SocketException)
            {
                _replays.Remove(gateway, out var replay);
                replay?.Dispose();
            }
        }
    }

    /// <summary>Fetches the gap that starts with <paramref name="first"/>.</summary>
    private async Task FetchAsync(Service gateway, uint first, uint highest)
    {
        if (!_replays.TryGetValue(gateway, out var replay))
        {
            replay = _replays[gateway] = new RawReplay(AddressOf(gateway));
            Assert.Equal("response 0", $"{await ReadAsync(replay)}");
        }

        uint last = first;
        while (last < highest && !_messages.ContainsKey(last + 1))
            last++;
        replay.Request(first, last);
        for (uint number = first; number <= last; number++)
        {
            var message = await ReadAsync(replay);
            Assert.True(message.Number == number, $"{gateway.Name} answered a request for {number}, which has been published, with {message}.");
            _messages[number] = message;
        }
    }
}
