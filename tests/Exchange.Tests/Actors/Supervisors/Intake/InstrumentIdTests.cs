using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Supervisors.Intake;

public sealed class InstrumentIdTests : IntakeTest
{
    private const string Held = "held-files critical";
    private const string Lune = "umtf=LUNEp description=Lune isin=FRDEMO000015 currency=EUR mic=XPAR adnt=2500 reference_price=48.5";
    private const string LuneLine = "LUNEp,FRDEMO000015,EUR,XPAR", EpsilonLine = "EPSIp,FRTEST000065,EUR,XPAR";
    private const string ZahnLine = "ZAHNd,DEDEMO000038,EUR,XETR";

    [Fact]
    public async Task An_import_that_cannot_see_an_admission_costs_only_its_clashing_rows_and_one_that_can_mends_them()
    {
        await Venue.StartAsync();
        await DoAsync($"admit-instrument id=6 {Lune}");
        string published = Published(EpsilonLine, LuneLine, ZahnLine);
        Assert.Equal(0, (await ExchangeCli.RunAsync("import", published, "--venue", Venue.Files.Path)).Exit);
        await CheckFailsAsync("instruments.csv: id 6 was given to LUNEp by an operator; EPSIp needs another.");

        await Venue.RestartAsync();

        await ExpectListedAsync([.. Five, "6 LUNEp", "8 ZAHNd"]);
        Assert.Contains("id 7 has the symbol LUNEp, which an operator admitted with id 6.", await AlertAsync(Held));

        Assert.Contains("Mended the ids of 2 to agree with the venue: EPSIp, LUNEp.", (await WithJournalAsync("import", published)).Output);
        Assert.Equal(0, (await WithJournalAsync("check")).Exit);
        await Venue.RestartAsync();
        await ExpectListedAsync([.. Five, "6 LUNEp", "8 ZAHNd", "9 EPSIp"]);
        Assert.Empty(await ActiveAlertsAsync());
    }

    [Fact]
    public async Task An_import_keeps_the_ids_and_symbols_that_the_venue_has_given_retired_ids_too()
    {
        await Venue.StartAsync();
        KeepLines(Instruments, 5);
        await Venue.RestartAsync();
        await DoAsync($"admit-instrument id=6 {Lune}");
        await DoAsync("admit-instrument umtf=ZAHNd description=Other isin=DEDEMO000061 currency=EUR mic=XETR adnt=2500");

        var (_, report, _) = await WithJournalAsync("import", Published(EpsilonLine, LuneLine, ZahnLine));
        await Venue.RestartAsync();

        Assert.Contains("Skipped 1: an operator admitted instrument 50001 with this symbol", report);
        await ExpectListedAsync([.. Five[..4], "6 LUNEp", "7 EPSIp", "50001 ZAHNd"]);
        Assert.Empty(await ActiveAlertsAsync());
    }

    [Fact]
    public async Task An_admission_without_an_id_is_given_one_once_and_trades()
    {
        await Venue.StartAsync();

        Assert.EndsWith("Done. LUNEp has the id 50001.", await DoAsync($"admit-instrument {Lune}"), StringComparison.Ordinal);
        Assert.EndsWith("Done. LUNEp has the id 50001.", await DoAsync($"admit-instrument id= {Lune}"), StringComparison.Ordinal);

        await ExpectListedAsync([.. Five, "50001 LUNEp"]);
        await (await Venue.LogOnAsync("A-FIX")).AskAsync(Buy("11=1|55=LUNEp|38=10|44=48.5"), "150=0");
    }

    [Fact]
    public async Task Renumbered_rows_are_refused_by_name_and_each_order_and_status_stays_with_its_security()
    {
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy("11=1|38=100|44=9.95|59=6|432=20260306"), "150=0");
        await DoAsync("suspend GAMMd");

        Venue.Edit(Instruments, "1,ALPHp", "5,ALPHp").Edit(Instruments, "5,FLOWp", "1,FLOWp");
        await Venue.Edit(Instruments, "3,GAMMd", "4,GAMMd").Edit(Instruments, "4,DELTo", "3,DELTo").RestartAsync();

        string alert = await AlertAsync(Held);
        Assert.Contains("instruments.csv: ALPHp has id 5, but its ISIN FRTEST000016 trades under id 1.", alert);
        Assert.All(["GAMMd has id 4", "DELTo has id 3", "FLOWp has id 1"], row => Assert.Contains(row, alert));
        await FailsAsync(1, $"confirm-files {Venue.Node.Host.Intake.Held.Single().Answer.Code}", "ALPHp has id 5");
        await ExpectListedAsync(Five);
        Assert.Equal(["Buy 100 @ 9.95"], await Venue.BookAsync());
        Assert.Equal(["suspended"], await ListAsync("instruments GAMMd", "status"));
    }

    [Fact]
    public async Task A_security_does_not_leave_its_suspension_behind_by_moving_to_a_free_id()
    {
        await Venue.StartAsync();
        await DoAsync("suspend GAMMd");

        await Venue.Edit(Instruments, "3,GAMMd", "30,GAMMd").RestartAsync();

        Assert.Contains("GAMMd has id 30", await AlertAsync(Held));
        Assert.Equal(["3 suspended"], await ListAsync("instruments GAMMd", "id status"));
    }

    [Fact]
    public async Task A_row_with_a_new_symbol_and_a_new_isin_waits_for_an_operator()
    {
        await Venue.StartAsync();

        await Venue.Edit(Instruments, "5,FLOWp,Recorded flow,FRTEST000057", "5,EPSIp,Epsilon,FRTEST000065").RestartAsync();

        await ExpectListedAsync(Five);
        await ConfirmAsync(await AlertAsync(Held));
        await ExpectListedAsync([.. Five[..4], "5 EPSIp"]);
    }

    [Fact]
    public async Task A_session_that_the_files_give_to_another_member_stays_as_it_was()
    {
        await Venue.StartAsync();

        await Venue.Edit("sessions.csv", "B-FIX,B", "B-FIX,A").RestartAsync();

        Assert.Contains("B-FIX cannot change its member or protocol", await AlertAsync(Held));
        Assert.Contains("B-FIX B", await ListAsync("sessions", "session member"));
    }

    private string Published(params string[] lines) =>
        Venue.Files.Write("published.txt", string.Join('\n', ["bats_name,isin,currency,mic", .. lines]));
}
