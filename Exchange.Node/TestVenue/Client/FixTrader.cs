using System.Collections.Concurrent;
using System.Globalization;
using System.Security.Cryptography;
using Exchange.Actors.Sessions.Fix;

namespace Exchange.Node.TestVenue.Client;

internal sealed class FixTrader : ITrader
{
    // A ClOrdID is good once a day, so each run has its own.
    private readonly string _prefix = $"{RandomNumberGenerator.GetHexString(8)}-";
    private readonly TaskCompletionSource<string> _refused = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // The requests that are unanswered, and those that were refused until their order's next request is answered.
    private readonly ConcurrentDictionary<long, TraderRequest> _amendments = new();
    private FixClient _client = null!;

    public Task<string> Closed { get; private set; } = null!;

    public static async Task<ITrader> LogOnAsync(FixLogin login, Action<TraderNews> hear, CancellationToken stop)
    {
        var trader = new FixTrader();
        trader._client = await FixClient.LogOnAsync(login, message => trader.Read(message, hear), stop);
        trader.Closed = Task.WhenAny(trader._refused.Task, trader._client.Closed).Unwrap();
        return trader;
    }

    public ValueTask SendAsync(TraderRequest request)
    {
        var (id, previous) = ($"{_prefix}{request.Number}", $"{_prefix}{request.Previous}");
        if (request.Kind == RequestKind.Amend)
            _amendments[request.Number] = request;
        if (request.Kind == RequestKind.Enter)
            _client.Enter(id, request.Instrument, request.Terms);
        else if (request.Kind == RequestKind.Amend)
            _client.Replace(id, previous, request.Instrument, request.Terms);
        else
            _client.Cancel(id, previous, request.Instrument, request.Terms.Side);
        return ValueTask.CompletedTask;
    }

    public ValueTask FlushAsync() => _client.FlushAsync();

    public ValueTask DisposeAsync() => _client.DisposeAsync();

    /// <summary>Null for an id that is not of this run.</summary>
    private long? NumberIn(byte[] message, int tag) => FixFramer.Text(message, tag) is { } id && id.StartsWith(_prefix, StringComparison.Ordinal)
        ? long.Parse(id.AsSpan(_prefix.Length), CultureInfo.InvariantCulture)
        : null;

    private void Read(byte[] message, Action<TraderNews> hear)
    {
        string? type = FixFramer.Text(message, Tag.MsgType), cause = FixFramer.Text(message, Tag.Text);
        if (type is "3" or "j")
            _refused.TrySetResult($"the venue refused a message: {cause}");
        if (NumberIn(message, Tag.ClOrdId) is not { } request || FixFramer.Is(message, Tag.ExecTransType, '1'))
            return;

        NewsKind? kind = (type, FixFramer.Text(message, Tag.ExecType)) switch
        {
            ("9", _) => FixFramer.Number(message, Tag.CxlRejReason) == FixReports.CancelRefused ? NewsKind.Rejected : NewsKind.TooLate,
            (_, "0") => NewsKind.Accepted,
            (_, "1" or "2") => NewsKind.Filled,
            (_, "4" or "C") => NewsKind.Cancelled,
            (_, "5") => NewsKind.Amended,
            (_, "8") => NewsKind.Rejected,
            _ => null,
        };
        if (type == "9" && NumberIn(message, Tag.OrigClOrdId) is { } named && _amendments.TryRemove(named, out var refused))
        {
            // A refused amendment leaves its order under the earlier id, which this request did not know. A leading zero makes a new ClOrdID.
            if (!_amendments.ContainsKey(request))
            {
                _client.Cancel($"{_prefix}0{request}", $"{_prefix}{refused.Previous}", refused.Instrument, refused.Terms.Side);
                _ = _client.FlushAsync().AsTask();
                return;
            }
            _amendments[request] = refused;
        }
        else if (kind != NewsKind.Rejected)
        {
            _amendments.TryRemove(request, out _);
        }

        if (kind == NewsKind.Filled)
        {
            var (shares, price) = (FixFramer.Number(message, Tag.LastShares).GetValueOrDefault(), Price.Parse(FixFramer.Text(message, Tag.LastPx)!));
            hear(new TraderNews(request, NewsKind.Filled, null, Quantity.FromRaw(shares), price, FixFramer.Number(message, Tag.TrdMatchId).GetValueOrDefault()));
        }
        else if (kind is { } known)
        {
            hear(new TraderNews(request, known, cause));
        }
    }
}
