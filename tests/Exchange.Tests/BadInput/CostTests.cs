using System.Text;
using Exchange.Actors.Matching;
using Exchange.Actors.Sessions;
using Exchange.Actors.Sessions.Fix;
using Exchange.Node.Server.Admin;
using Exchange.Node.Server.Http;
using Exchange.Node.TestVenue.Scenarios;
using Exchange.Node.VenueFiles;
using Exchange.Node.VenueFiles.Import;
using Exchange.Tests.Actors.Matching.Auctions;
using Exchange.Tests.VenueFiles.Import;

namespace Exchange.Tests.BadInput;

/// <summary>Ten times the input allocates about ten times as much. A quadratic path would make it a hundred.</summary>
public sealed class CostTests
{
    internal static string Isin(int number)
    {
        string body = $"DE{number:D9}", digits = $"1314{number:D9}";
        int sum = digits.Reverse().Select((digit, place) => (digit - '0') * (place % 2 == 0 ? 2 : 1)).Sum(value => value / 10 + value % 10);
        return $"{body}{(10 - sum % 10) % 10}";
    }

    [Fact]
    public void Venue_files() => ExpectLinear(300, count =>
    {
        using var folder = TempFolder.WithTestVenue();
        File.AppendAllText(folder["instruments.csv"], Lines(count, number => $"{number + 10},S{number},Name,{Isin(number)},EUR,XETR,FESE1,10,500,share,10,50"));
        File.AppendAllText(folder["sessions.csv"], Lines(count, number => $"S{number},A,fix,secret,on,"));
        return Fuzzer.Allocated(() => Assert.Equal(count + 5, VenueFolder.Load(folder.Path).Instruments.Length));
    });

    [Fact]
    public void Imports() => ExpectLinear(200, count =>
    {
        using var folder = new TempFolder();
        string file = folder.Write("in.txt", ImportTest.CboeHeader + Lines(count, number => $"Name,S{number}d,{Isin(number)},EUR,XETR,t,mifid_5,48.125,EQTY,,600,S{number}d"));
        return Fuzzer.Allocated(() => Assert.Equal(count, Importer.Run(new ImportOptions(file, folder["venue"]), _ => { }).Taken));
    });

    [Fact]
    public void Scenario_steps() => ExpectLinear(500, count =>
    {
        string text = "instrument X adnt=700 reference=10\nmember A\n" + Lines(count, number => $"buy 1 X @10 by=A id={number}\n> accepted id={number}");
        var faults = new Node.VenueFiles.Faults();
        long bytes = Fuzzer.Allocated(() => Script.Parse("s", text, faults));
        Assert.Empty(faults.Lines);
        return bytes;
    });

    [Fact]
    public void Batches_of_primary_prices() => ExpectLinear(500, count =>
    {
        byte[] body = Encoding.UTF8.GetBytes(Lines(count, number => $$"""{"symbol":"S{{number}}","bid":9.99,"ask":10.01}"""));
        return Fuzzer.Allocated(() => Assert.Throws<ApiException>(() => PrimaryBatch.Read(body, new VenueDirectory())));
    });

    [Fact]
    public void Fields_of_a_fix_message() => ExpectLinear(80, count =>
    {
        string fields = string.Concat(Enumerable.Range(5_000, count).Select(tag => $"{tag}=x|"));
        byte[] request = Encoding.Latin1.GetBytes(RawFix.Seal($"35=H|34=1|49=A|52=20200101-00:00:00|56=B|11=a|54=1|{fields}").Replace('|', '\u0001'));
        return Fuzzer.Allocated(() => Assert.Null(new FixInbound(request).Parse(out _)));
    });

    [Fact]
    public void Entering_orders_in_an_auction_and_cancelling_them_one_by_one() => ExpectLinear(400, count =>
    {
        var ids = new IdLease();
        ids.Add(new IdBlock(1, 100_000));
        var book = new AodBook(Desk.Checks(), ids, () => Desk.Instant, _ => { });
        book.SetQuotes(Desk.Quote("9.9", "10.1"), default, Desk.Noon);
        var later = Desk.Noon + TimeSpan.FromSeconds(1);
        return Fuzzer.Allocated(() =>
        {
            for (int id = 1; id <= count; id++)
                book.Enter(Desk.Order(id, Desk.Terms(Side.Buy, 1, "10")), Desk.Noon);
            book.Advance(later);
            Assert.Equal(count, book.Count);
            for (int id = 1; id <= count; id++)
                book.Cancel(new CancelOrder(new OrderId(id), new RequestId(id)), later);
        });
    });

    private static string Lines(int count, Func<int, string> line) => string.Concat(Enumerable.Range(1, count).Select(number => $"{line(number)}\n"));

    // The first run pays for what is set up once. Growing by doubling accounts for the margin.
    private static void ExpectLinear(int usual, Func<int, long> allocated)
    {
        allocated(usual);
        Assert.InRange((double)allocated(10 * usual) / allocated(usual), 3, 15);
    }
}
