using Exchange.Actors.Books;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;

namespace Exchange.Tests.TestVenue.Scenarios;

public sealed class KeptJournalTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _scenario;

    public KeptJournalTests() => _scenario = _folder.Write("a.scenario", """
        instrument X ticks=ADNT_600_2000 reference=10
        member A
        member B
        time 10:00
        buy 100 X @10 by=A id=a1
        sell 40 X @10 by=B id=b1
        """);

    [Fact]
    public async Task It_can_be_audited_reported_on_and_run_on_from_the_scenarios_last_time()
    {
        Assert.Equal(0, (await ExchangeCli.RunAsync("scenario", _scenario, "--keep", _folder["kept"])).Exit);

        var audit = Journals.Audit(_folder["kept"], atRest: true);
        Assert.Empty(audit.Findings);
        Assert.Equal((2, 1), (audit.Counts.Orders, audit.Counts.Trades));
        Assert.Equal(0, (await ExchangeCli.RunAsync("report", "--data", _folder["kept"], "--out", _folder["reports"])).Exit);
        Assert.Equal(2, File.ReadAllLines(Directory.GetFiles(_folder["reports"], "trades*.csv").Single()).Length);

        using var database = Database.OpenSqlite(_folder["kept"]);
        await using var host = await VenueHost.StartAsync(database, new HostOptions());
        var book = await host.AskAsync<BookView>(ActorId.Continuous(new InstrumentId(1)), new GetBook(10));
        Assert.Equal("60 @ 10", $"{book.Bids.Single().Leaves} @ {book.Bids.Single().Price}");
    }

    [Fact]
    public async Task It_never_replaces_a_journal_and_takes_one_scenario()
    {
        await ExchangeCli.RunAsync("scenario", _scenario, "--keep", _folder["kept"]);
        byte[] before = await File.ReadAllBytesAsync(Path.Combine(_folder["kept"], Database.FileName));

        var again = await ExchangeCli.RunAsync("scenario", _scenario, "--keep", _folder["kept"]);
        var two = await ExchangeCli.RunAsync("scenario", _scenario, _scenario, "--keep", _folder["other"]);

        Assert.Equal((2, "", $"{_folder["kept"]} has a journal already. Nothing was changed; choose another folder."), (again.Exit, again.Output, again.Error.Trim()));
        Assert.Equal(before, await File.ReadAllBytesAsync(Path.Combine(_folder["kept"], Database.FileName)));
        Assert.Equal((2, "", false), (two.Exit, two.Output, Directory.Exists(_folder["other"])));
    }

    public void Dispose() => _folder.Dispose();
}
