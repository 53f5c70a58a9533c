using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using Exchange.Actors.Sessions;
using Exchange.Actors.Sessions.Fix;
using Exchange.Node.Server.Admin;
using Exchange.Node.Server.Hosting;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>The member behind the console's order ticket. It has a FIX session of its own, so the visitor's stays free, and logs on when it has something to send.</summary>
internal sealed class Ticket : IAsyncDisposable
{
    public const string Session = "YOU-WEB";
    public const int MostOrders = 200;

    private readonly string _password = RandomNumberGenerator.GetHexString(16);
    private readonly SemaphoreSlim _turn = new(1);
    private readonly SortedDictionary<long, TicketOrder> _orders = [];
    private (string Id, long Order, TaskCompletionSource<string?> Refusal)? _awaited;
    private FixClient? _client;
    private Task _ended = Task.CompletedTask;
    private long _lastId;

    /// <summary>Where it logs on, once that has started.</summary>
    public TradingNode? Node { get; set; }

    /// <summary>Newest first.</summary>
    public TicketOrder[] Orders
    {
        get
        {
            lock (_orders)
                return [.. _orders.Values.Reverse()];
        }
    }

    /// <summary>With cancel on disconnect, so that it knows what a lost connection has done to its orders.</summary>
    public MemberSession SessionLike(MemberSession guest) => guest with { Name = Session, Password = _password, CancelOnDisconnect = true };

    /// <summary>Returns at the venue's first answer. A repeat with the same key gives the first order.</summary>
    public Task<TicketOrder> EnterAsync(string key, string symbol, OrderTerms terms, CancellationToken stop) => InTurnAsync(async () =>
    {
        if (Array.Find(Orders, order => order.Key == key) is { } first)
            return (first.Symbol, first.Terms) == (symbol, terms) ? first : throw Conflict("That key was used for another order, which was sent.");
        var client = await ConnectAsync(stop);
        var order = new TicketOrder(++_lastId, key, symbol, terms);
        Remember(order);
        return await AskAsync(client, order.Number, id => client.Enter(id, symbol, terms), stop);
    }, stop);

    public Task<TicketOrder> CancelAsync(long number, CancellationToken stop) => InTurnAsync(async () =>
    {
        var client = await ConnectAsync(stop);
        var order = Array.Find(Orders, each => each.Number == number) ?? throw new ApiException(HttpStatusCode.NotFound, $"The ticket has no order {number}.");
        _lastId++;
        return order.IsOpen ? await AskAsync(client, number, id => client.Cancel(id, IdOf(number), order.Symbol, order.Terms.Side), stop) : order;
    }, stop);

    public async ValueTask DisposeAsync()
    {
        await _turn.WaitAsync();
        Node = null;
        await DisconnectAsync();
        _turn.Release();
    }

    private static string IdOf(long number) => number.ToString(CultureInfo.InvariantCulture);

    private static ApiException Conflict(string cause) => new(HttpStatusCode.Conflict, cause);

    // One request at a time, so a session-level reject, which names no order, is known to be about that one.
    private async Task<TicketOrder> InTurnAsync(Func<Task<TicketOrder>> request, CancellationToken stop)
    {
        await _turn.WaitAsync(stop);
        try
        {
            return await request();
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task<TicketOrder> AskAsync(FixClient client, long number, Action<string> write, CancellationToken stop)
    {
        var refusal = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_orders)
            _awaited = (IdOf(_lastId), number, refusal);
        write(IdOf(_lastId));
        await client.FlushAsync();
        await Task.WhenAny(refusal.Task, _ended).WaitAsync(stop);
        return refusal.Task.IsCompleted && await refusal.Task is { } cause ? throw Conflict(cause) : Array.Find(Orders, order => order.Number == number)!;
    }

    private async Task<FixClient> ConnectAsync(CancellationToken stop)
    {
        if (_client is { Closed.IsCompleted: false })
            return _client;
        await DisconnectAsync();
        var node = Node ?? throw ApiException.Unavailable("The demo is not running.");
        try
        {
            _client = await FixClient.LogOnAsync(new FixLogin(node.Fix.Address.ToString(), node.Fix.Port, node.Get<VenueIdentity>().CompId, Session, _password), Read, stop);
        }
        catch (CommandException refused)
        {
            throw Conflict(refused.Message);
        }
        _ended = CancelAllAsync(_client.Closed);
        return _client;
    }

    private async Task DisconnectAsync()
    {
        if (Interlocked.Exchange(ref _client, null) is { } client)
            await client.DisposeAsync();
        await _ended;
    }

    private async Task CancelAllAsync(Task<string> closed)
    {
        string cause = await closed;
        lock (_orders)
        {
            foreach (var order in _orders.Values.Where(order => order.IsOpen).ToArray())
                _orders[order.Number] = order with { State = TicketState.Cancelled, Cause = $"The session ended: {cause}" };
        }
    }

    private void Remember(TicketOrder order)
    {
        lock (_orders)
        {
            if (_orders.Count == MostOrders)
                _orders.Remove(_orders.Values.FirstOrDefault(each => !each.IsOpen)?.Number ?? throw Conflict($"The ticket has {MostOrders} open orders. Cancel one first."));
            _orders.Add(order.Number, order);
        }
    }

    private void Read(byte[] message)
    {
        bool isReport = FixFramer.Is(message, Tag.MsgType, '8');
        string? id = FixFramer.Text(message, Tag.ClOrdId), refusal = isReport ? null : FixFramer.Text(message, Tag.Text) ?? "The venue refused it.";
        lock (_orders)
        {
            if (isReport && _orders.TryGetValue(FixFramer.Number(message, Tag.OrigClOrdId) ?? FixFramer.Number(message, Tag.ClOrdId) ?? 0, out var order))
                _orders[order.Number] = order.After(message);
            if (_awaited is not { } awaited || (id ?? awaited.Id) != awaited.Id)
                return;
            if (_orders.GetValueOrDefault(awaited.Order) is { State: TicketState.Pending } unanswered && refusal is not null)
                _orders[awaited.Order] = unanswered with { State = TicketState.Rejected, Cause = refusal };
            awaited.Refusal.TrySetResult(refusal);
        }
    }
}
