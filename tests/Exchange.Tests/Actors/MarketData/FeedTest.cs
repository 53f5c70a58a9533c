using System.Text.Json;
using Exchange.Actors.Books;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;

namespace Exchange.Tests.Actors.MarketData;

/// <summary>A venue, not yet started, with a tap on each of its feeds.</summary>
public abstract class FeedTest : VenueTest, IDisposable
{
    private int _seen;

    protected FeedTest() => Venue.Feeds = new FeedAddresses(A.Address, B.Address, Snapshot.Address, Mac.Address, MacPublic.Address);

    internal FeedTap A { get; } = new();

    internal FeedTap B { get; } = new();

    internal FeedTap Snapshot { get; } = new();

    internal FeedTap Mac { get; } = new();

    internal FeedTap MacPublic { get; } = new();

    public void Dispose()
    {
        Array.ForEach([A, B, Snapshot, Mac, MacPublic], tap => tap.Dispose());
        GC.SuppressFinalize(this);
    }

    /// <summary>The last real-time number, once the venue is at rest.</summary>
    internal static async Task<uint> LastAsync(VenueHost host)
    {
        await host.SettleAsync();
        var records = host.Database.Rows(ActorId.Feed, 1).SelectMany(row => RowFormat.Open(row.Row));
        return records.LastOrDefault(record => record is FeedDayBegun or FeedPublished { Feed: FeedKind.RealTime }) is FeedPublished last ? Wire.Split(last.Messages)[^1].Number : 0;
    }

    internal static async Task<string[]> TrueBookAsync(VenueHost host)
    {
        var book = await host.AskAsync<BookView>(ActorId.Continuous(VenueSteps.Alpha), new GetBook(int.MaxValue));
        return [.. book.Bids.Concat(book.Offers).Select(order => $"{order.Side} {order.Shown} @ {order.Price} #{order.PublicId}")];
    }

    internal static string[] Words(IEnumerable<Wire> messages) => [.. messages.Where(m => m.Type is not (7 or 10) && m.Security == 1).Select(m => m.ToString())];

    internal async Task<Wire[]> TodayAsync() => await A.UpToAsync(await LastAsync(Venue.Node.Host));

    /// <summary>What has been published about ALPHp since the last call.</summary>
    internal async Task<string[]> NewsAsync()
    {
        var all = await TodayAsync();
        return Words(all[Interlocked.Exchange(ref _seen, all.Length)..]);
    }

    /// <summary>Has the session take in requests, and throws away what it has been sent.</summary>
    internal async Task SendAsync(RawFix member, params string[] requests)
    {
        await member.SendAndReadOnAsync(requests);
        await Venue.SettleAsync();
    }

    internal async Task<List<Wire>> NextSnapshotAsync(int afterSeconds = 10)
    {
        await Venue.SettleAsync();
        Snapshot.Forget();
        Venue.Elapsed.MoveTo(Venue.Elapsed.Now + TimeSpan.FromSeconds(afterSeconds));
        await Wait.UntilAsync(() => Snapshot.Messages.Count(message => message.Type == 11) == 5);
        return [.. Snapshot.Messages];
    }

    internal async Task<JsonElement> GetAsync(string path)
    {
        await Venue.SettleAsync();
        using var http = Loopback.Http(Venue.Node.Http);
        return JsonElement.Parse(await http.GetStringAsync(path));
    }
}
