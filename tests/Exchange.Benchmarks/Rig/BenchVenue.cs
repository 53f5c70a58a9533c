using System.Net;
using System.Net.Sockets;
using Exchange.Actors.Hosting;
using Exchange.Actors.MarketData;
using Exchange.Actors.Time;
using Exchange.Node.Server.Hosting;
using Exchange.Node.VenueFiles;

namespace Exchange.Benchmarks.Rig;

/// <summary>The test venue with any number of instruments that fit the recorded day, more sessions, and a socket for its feed.</summary>
internal sealed class BenchVenue : IDisposable
{
    public const string Password = "benchmark";
    public const int Sessions = 8;

    /// <summary>A Monday.</summary>
    public static readonly DateOnly Day = new(2026, 3, 2);

    private readonly TempFolder _folder = TempFolder.WithTestVenue();
    private readonly UdpClient _feed = new(new IPEndPoint(IPAddress.Loopback, 0));

    public BenchVenue(int instruments)
    {
        Repo.Require(new DriveInfo(_folder.Path).DriveType != DriveType.Ram, "The temporary folder is in memory, where a sync costs nothing: set TMPDIR to one on a disk");
        File.WriteAllLines(_folder["instruments.csv"],
        [
            "id,umtf,description,isin,currency,mic,tick_name,reference_price,adt,type,collar,passive_collar",
            .. Enumerable.Range(1, instruments).Select(id => $"{id},{Symbol(id)},Share {id},{Isin(id)},EUR,XPAR,LEGACY_IRELAND,570,900000000,share,10,50"),
        ]);
        File.WriteAllLines(_folder["sessions.csv"],
        [
            "session,member,protocol,password,max_messages_per_second",
            $"FIX,A,fix,{Password},10000000",
            $"DROP,A,drop-copy,{Password},",
            .. Enumerable.Range(1, Sessions).Select(number => $"ATP-{number},{(number == Sessions ? 'B' : 'A')},atp,{Password},10000000"),
        ]);
    }

    public string Data => _folder["data"];

    private IPEndPoint Feed => (IPEndPoint)_feed.Client.LocalEndPoint!;

    public static string Symbol(int instrument) => $"S{instrument}p";

    /// <summary>A node in this process, on SQLite, with the market open.</summary>
    public Task<TradingNode> StartAsync(IClock? clock = null)
    {
        var anyPort = new IPEndPoint(IPAddress.Loopback, 0);
        var host = new HostOptions(StartAt: VenueTime.At(Day, new TimeOnly(10, 0)), Clock: clock) { Feeds = new FeedAddresses(Feed) };
        return TradingNode.StartAsync(VenueFolder.Load(_folder.Path), new NodeOptions(Data, anyPort, anyPort, host));
    }

    /// <summary>An <c>exchange node</c> process, not yet started.</summary>
    public NodeProcess NewProcess(string name = "data", bool isGateway = true)
    {
        var node = new NodeProcess { Venue = _folder.Path, Data = _folder[name] };
        if (isGateway)
            node.Arguments.AddRange(["--feed", $"{Feed}"]);
        return node;
    }

    public void Dispose()
    {
        _feed.Dispose();
        _folder.Dispose();
    }

    private static string Isin(int id) => Enumerable.Range(0, 10).Select(digit => $"FRTST{id:D6}{digit}").Single(Codes.HasIsinCheckDigit);
}
