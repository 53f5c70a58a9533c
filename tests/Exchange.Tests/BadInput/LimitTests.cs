using Exchange.Actors.Matching;
using Exchange.Actors.Sessions.Fix;
using Exchange.Node.TestVenue.Scenarios;
using Exchange.Node.VenueFiles.Import;
using Exchange.Tests.Actors.Matching.Auctions;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.BadInput;

/// <summary>The limits that keep one member, address or file from using up what all share.</summary>
public sealed class LimitTests : VenueTest
{
    [Theory]
    [InlineData(AodBook.MaxOrders, "10")]
    [InlineData(MacBook.MaxOrders, null)]
    public void A_member_gets_half_the_room_that_others_leave_in_an_auction(int capacity, string price)
    {
        var refusals = new List<RejectReason>();
        IBook Create()
        {
            var ids = new IdLease();
            ids.Add(new IdBlock(1, 1_000_000));
            void Tell(object told) => refusals.AddRange(told is Rejected rejected ? [rejected.Reason] : []);
            return price is null ? new MacBook(Desk.Checks(), ids, () => TimeSpan.Zero, Tell) : new AodBook(Desk.Checks(), ids, () => TimeSpan.Zero, Tell);
        }
        var book = Create();
        int id = 0;
        int Fill(int member)
        {
            int before = book.Count;
            for (refusals.Clear(); refusals.Count == 0;)
                book.Enter(new NewOrder(new OrderId(++id), Desk.Stamp(member), Desk.Terms(Side.Buy, 1, price)), Desk.Noon);
            Assert.Equal([RejectReason.BookFull], refusals);
            return book.Count - before;
        }

        Assert.Equal([capacity / 2, capacity / 4, 0], [Fill(1), Fill(2), Fill(1)]);

        object[] snapshot = [.. book.Snapshot()];
        book = Create();
        Array.ForEach(snapshot, book.Apply);
        Assert.Equal(0, Fill(2));
        book.CancelAll((order, _) => order.Raw <= capacity / 2, CancelReason.Member, Desk.Noon);
        Assert.Equal(capacity * 3 / 8, Fill(1));
    }

    [Fact]
    public async Task A_session_with_its_most_open_orders_has_to_cancel_before_it_adds()
    {
        Venue.Config = "exchange.gateway.max-open-orders = 2";
        var (a, b) = await OpenAsync();
        var atp = await Venue.Atp("A-ATP").LogInAsync();

        await a.AskAsync(Buy("11=1|38=1|44=9"), "150=0");
        await a.AskAsync(Buy("11=2|38=1|40=5"), "150=0");
        await Venue.RestartAsync();
        await a.LogOnAgainAsync();
        await a.AskAsync(Buy("11=3|38=1|44=9"), "150=8|103=3|58=limit: the session has 2 open orders*");
        await a.AskAsync(Replace("11=4|41=1|38=2|44=9"), "150=5");
        await a.AskAsync(Cancel("11=5|41=4"), "150=4");
        await a.AskAsync(Buy("11=6|38=1|44=9"), "150=0");
        await b.LogOnAgainAsync();
        await b.AskAsync(Buy("11=1|38=1|44=9"), "150=0");

        await atp.LogInAsync();
        await atp.AskAsync("add", "added status=0x40");
        await atp.AskAsync("add", "added status=0x40");
        await atp.AskAsync("add", "added status=0x9F");
    }

    [Fact]
    public async Task Messages_behind_a_gap_count_by_size_until_they_are_taken_or_a_reset_skips_them()
    {
        var (a, _) = await OpenAsync();
        string[] overHalf = [.. Enumerable.Repeat($"35=0|112={new string('x', 8_000)}", HeldMessages.MaxBytes / 15_000)];
        async Task<long> OpenGapAsync()
        {
            long missing = a.Next++;
            a.Send(overHalf);
            await a.ExpectAsync($"35=2|7={missing}");
            return missing;
        }

        for (int round = 0; round < 2; round++)
            a.Send($"35=0|34={await OpenGapAsync()}");
        a.Send($"35=4|34={await OpenGapAsync()}|36={a.Next}");
        await a.AskAsync("35=1|112=in step", "35=0|112=in step");

        await OpenGapAsync();
        await a.AskAsync("35=2|7=1|16=1", "35=4|34=1");
        a.Send(overHalf);
        while (await a.ReceiveAsync() is { } message && message[35] == "2")
            continue;
        a.Received[^1].Match("35=5|58=more than 10000 messages or 4 MiB came while*");
    }

    [Fact]
    public async Task Connections_that_have_logged_on_do_not_count_against_their_address()
    {
        Venue.Config = "exchange.gateway.max-waiting-logons = 1";
        var (a, b) = await OpenAsync();
        var slow = Venue.Connect("C-FIX");

        await Venue.Connect("C-FIX").ExpectClosedAsync();
        await slow.AskAsync(slow.Logon(), "35=A");
        await Venue.LogOnAsync("A-DROP");
        await Venue.ExpectQuietAsync(a, b, slow);
    }

    [Theory]
    [InlineData("check --venue DIR", ",", 8 << 20, "fx.csv:2: the line is longer than 65536 characters")]
    [InlineData("import FILE --venue DIR", ",", 8 << 20, "fx.csv:2: the line is longer than 65536 characters")]
    [InlineData("scenario FILE", "x ", 4 << 20, "fx.csv:2: the line is longer than 65536 characters")]
    [InlineData("scenario FILE", "#\n", Script.MaxLines, "fx.csv:200001: a scenario has at most 200000 lines")]
    [InlineData("scenario FILE", "member A\n", Declarations.MaxDeclarations + 1, "fx.csv:2002: a scenario has at most 2000 instrument, member and fx lines")]
    [InlineData("check --venue DIR", "USD,none\n", 601, "and 203 more faults")]
    public async Task A_file_past_a_limit_is_refused_by_line(string command, string part, int times, string cause)
    {
        string file = Venue.Files.Write("fx.csv", $"currency,per_euro\n{string.Concat(Enumerable.Repeat(part, times))}");

        var (exit, _, error) = await ExchangeCli.RunAsync([.. command.Split(' ').Select(word => word switch { "DIR" => Venue.Files.Path, "FILE" => file, _ => word })]);

        Assert.Equal(2, exit);
        Assert.Contains(cause, error);
    }

    [Fact]
    public void An_import_adds_no_more_tick_tables_than_the_feed_can_number()
    {
        var rows = Enumerable.Range(1, 300).Select(number => $"N;{CostTests.Isin(number)};S{number};XETR;CS;0.001;{number};0.01;EUR\n");
        string file = Venue.Files.Write("in.txt", $"Instrument;ISIN;Mnemonic;MIC Code;Instrument Type;Tick Size 1;Upper Price Limit Max;Tick Size 2;Currency\n{string.Concat(rows)}");

        var report = Importer.Run(new ImportOptions(file, Venue.Files["new"]), _ => { });

        Assert.Equal((300, TickChooser.MaxTables - TickTables.All.Count), (report.Taken, report.TickTablesAdded.Count));
    }
}
