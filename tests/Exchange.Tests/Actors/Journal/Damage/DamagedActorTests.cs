using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Tests.Server.Telemetry;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Journal.Damage;

/// <summary>One damaged row stops its own instrument or session, until an operator mends it as the manual says.</summary>
public sealed class DamagedActorTests : WatchedTest
{
    private static readonly ActorId Book = ActorId.Continuous(VenueSteps.Alpha);

    private string[] Data => ["--data", Venue.Files["data-0"]];

    [Fact]
    public async Task A_node_starts_with_a_damaged_books_instrument_halted_and_it_trades_again_after_the_repair()
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=rests|38=100|44=10"), "150=0");
        await a.AskAsync(Buy("11=closing|38=100|40=5"), "150=0");
        await Venue.PassAsync(1);
        long row = Venue.Node.Host.Database.FlipBitInLastRow(Book);
        await a.LogOutAsync();

        await Venue.RestartAsync();

        await AlertsAsync("journal-damaged critical ALPHp 1 true");
        Assert.Equal(
            [$"Row {row} of continuous-1 in the journal cannot be read: its checksum is wrong, so it is damaged. ALPHp is halted. Run exchange repair."],
            await ListAsync("alerts", "text"));
        await Wait.BecomesAsync(() => ListAsync("actions", "who what state"), "the venue halt ALPHp pending");
        await b.LogOnAgainAsync();
        await b.AskAsync(Sell("11=refused|38=10|44=10"), "150=8|58=halted*");
        await b.AskAsync(Buy("11=other|55=GAMMd|38=1|44=100"), "150=0");
        var atp = await Venue.Atp("B-ATP").LogInAsync();
        Assert.NotEqual(0x40, (await atp.AskAsync("add", "added")).Number("status"));
        Assert.Contains($"continuous-1 is stopped. Row {row}", (await AdminAsync("book ALPHp")).Error);

        Assert.Equal(1, (await ExchangeCli.RunAsync(["repair", "--dry-run", .. Data])).Exit);
        var (exit, output, _) = await ExchangeCli.RunAsync(["repair", .. Data]);
        Assert.StartsWith($"Row {row} of continuous-1: its checksum is wrong, so it is damaged. It has been mended from its checksum", output);
        Assert.Equal(0, exit);

        await AlertsAsync("journal-damaged critical ALPHp 1 false");
        await Wait.BecomesAsync(() => ListAsync("actions", "state orders_cancelled"), "done 2");
        await DoAsync("resume ALPHp");
        await b.AskAsync(Sell("11=again|38=10|44=10"), "150=0");
        Assert.Equal(["Sell 10 @ 10"], await Venue.BookAsync());
        Assert.Empty(Journals.Audit(Venue.Files["data-0"], atRest: true).Findings);
    }

    [Fact]
    public async Task A_mass_cancel_does_not_wait_for_a_damaged_book()
    {
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy("11=stuck|38=100|44=10"), "150=0");
        await a.AskAsync(Buy("11=other|55=GAMMd|38=1|44=100"), "150=0");
        await Venue.SettleAsync();
        Venue.Node.Host.Database.FlipBitInLastRow(Book);
        await Venue.Node.Host.CrashAsync(Book);
        await AlertsAsync("journal-damaged critical ALPHp 1 true");

        await a.AskAsync("35=q|11=all|530=7|60=20260302-09:00:00", "150=4|11=other", "35=r|533=1");

        Assert.Equal(0, (await ExchangeCli.RunAsync(["repair", .. Data])).Exit);
        await a.ExpectAsync("150=4|11=stuck");
        await Venue.SettleAsync();
        Assert.Contains(Venue.Journal<MessageBatch>(Venue.ActorOf("A-FIX")), sent =>
            sent.To == Book && Records.Read(sent.Messages).Any(message => message is WithdrawOrders));
        Assert.Empty(Journals.Audit(Venue.Files["data-0"], atRest: true).Findings);
    }

    [Fact]
    public async Task A_damaged_sessions_orders_are_cancelled_and_it_hears_of_that_once_its_row_is_back_from_a_backup()
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=rests|38=100|44=10"), "150=0");
        await b.AskAsync(Buy("11=stays|38=5|44=9.9"), "150=0");
        await Venue.SettleAsync();
        var (database, session) = (Venue.Node.Host.Database, Venue.ActorOf("A-FIX"));
        database.CopyTo(Venue.Files["backup"]);
        database.Execute($"DELETE FROM journal WHERE persistence_id = '{session}' AND sequence_number = 2");

        await Venue.Node.Host.CrashAsync(session);

        await AlertsAsync("journal-damaged critical A-FIX 1 true");
        await Wait.BecomesAsync(() => Venue.BookAsync(), "Buy 5 @ 9.9");
        a.Connect().Send(a.Logon());
        await a.ExpectClosedAsync();
        a.Next--;

        var alone = await ExchangeCli.RunAsync(["repair", .. Data]);
        Assert.StartsWith($"Row 2 of {session}: it is missing. It cannot be mended without a copy that has it.", alone.Output);
        Assert.Equal(1, alone.Exit);
        Assert.Equal(0, (await ExchangeCli.RunAsync(["repair", "--from-data", Venue.Files["backup"], .. Data])).Exit);

        await AlertsAsync("journal-damaged critical A-FIX 1 false");
        await Venue.SettleAsync();
        await a.LogOnAgainAsync("35=A|34=4");
        await a.AskAsync("35=2|7=3|16=3", "150=4|11=rests");
        Assert.Empty(Journals.Audit(Venue.Files["data-0"], atRest: true).Findings);
    }

    [Fact]
    public async Task A_repair_takes_no_row_from_another_venue_and_makes_no_journal_where_there_is_none()
    {
        await Venue.StartAsync();
        await using var other = await new TestNode().StartAsync();

        var foreign = await ExchangeCli.RunAsync(["repair", "--from-data", other.Files["data-0"], .. Data]);
        var nowhere = await ExchangeCli.RunAsync("repair", "--data", Venue.Files.Path);

        Assert.Equal((2, "The copy is not of this venue's journal. Nothing was changed."), (foreign.Exit, foreign.Error.Trim()));
        Assert.Equal((2, false), (nowhere.Exit, File.Exists(Venue.Files[Database.FileName])));
    }
}
