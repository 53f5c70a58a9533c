using Exchange.Actors.Time;
using Exchange.Node.VenueFiles;

namespace Exchange.Tests.VenueFiles;

public sealed class VenueCommandTests
{
    [Fact]
    public async Task Check_prints_a_summary() => Assert.Equal(
        (0, Lines("The venue files are valid: 5 instruments, 3 members, 7 sessions, 2 exchange rates."), CalendarWarning("XPAR", "XLON", "XETR", "XOSL")),
        await ExchangeCli.RunAsync("check", "--venue", Repo.PathOf("tests", "venue")));

    [Fact]
    public async Task Check_prints_exact_effective_values_as_json_and_keeps_warnings_apart()
    {
        using var folder = TempFolder.WithTestVenue();
        folder.Write("instruments.csv", """
            id;umtf;description;isin;currency;mic;adnt;reference_price;colar
            7;ALPHp;Société;FRTEST000016;EUR;XPAR;9000;9999999999,99999;5
            """);

        Assert.Equal(
            (0,
                Lines("""{"id":7,"umtf":"ALPHp","description":"Société","isin":"FRTEST000016","currency":"EUR","mic":"XPAR","tick_name":"ADNT_9000+","""
                    + "\"reference_price\":9999999999.99999,\"adt\":null,\"type\":\"share\",\"collar\":10,\"passive_collar\":50,"
                    + "\"max_quantity\":null,\"ric\":null,\"venue_ric\":null,\"aod\":true,\"mac\":true,\"group\":null,\"ptm_levy\":null}"),
                Lines("warning: instruments.csv:1: column colar: not a known column, so it is ignored") + CalendarWarning("XPAR")),
            await ExchangeCli.RunAsync("check", "--venue", folder.Path, "--json"));
    }

    [Fact]
    public async Task Check_gives_faults_on_standard_error_and_exits_with_2()
    {
        using var folder = TempFolder.WithTestVenue();
        folder.Write("fx.csv", "currency,per_euro\nGBP,0.85\nNOK,\n");

        Assert.Equal((2, "", Lines("fx.csv:3: column per_euro: a value is required")), await ExchangeCli.RunAsync("check", "--venue", folder.Path, "--json"));
        Assert.Equal(
            (2, "", Lines($"{folder["none"]}: there is no such folder; 'exchange init' writes a starter venue")),
            await ExchangeCli.RunAsync("check", "--venue", folder["none"]));
    }

    [Fact]
    public async Task Init_writes_private_random_passwords_and_prints_the_next_command()
    {
        using var folder = new TempFolder();

        var (exit, output, _) = await ExchangeCli.RunAsync("init", "--venue", folder["venue"]);

        Assert.Equal(0, exit);
        Assert.EndsWith(Lines($"exchange node --venue {folder["venue"]} --data {folder["venue-data"]}"), output, StringComparison.Ordinal);
        Assert.Equal([16, 16, 16, 16, 16, 16, 16], VenueFolder.Load(folder["venue"]).Sessions.Select(session => session.Password).Distinct().Select(text => text.Length));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(Path.Combine(folder["venue"], "sessions.csv")));
    }

    [Fact]
    public async Task Init_changes_nothing_if_any_of_its_files_exists()
    {
        using var folder = new TempFolder();
        folder.Write("fx.csv", "mine");

        Assert.Equal(
            (2, "", Lines($"{folder.Path} already holds fx.csv. Nothing was written; choose another folder.")),
            await ExchangeCli.RunAsync("init", "--venue", folder.Path));
        Assert.Equal([folder["fx.csv"]], Directory.GetFileSystemEntries(folder.Path));
        Assert.Equal("mine", File.ReadAllText(folder["fx.csv"]));
    }

    [Fact]
    public void Starter_venue_is_valid_on_tick_and_has_the_passwords_it_was_given()
    {
        using var folder = new TempFolder();

        StarterVenue.Write(folder.Path, session => $"{session},\"x");
        var venue = VenueFolder.Load(folder.Path, Assert.Fail);

        Assert.Equal(6, venue.Instruments.Count(instrument => instrument.Ticks.Allows(instrument.ReferencePrice.Value)));
        Assert.Equal(
            [("MAKER1", true, Flow.Proprietary), ("MAKER2", true, Flow.Proprietary), ("BROKER1", false, Flow.Client), ("BROKER2", false, Flow.Client),
                ("YOU", false, Flow.Client)],
            venue.Members.Select(member => (member.Code, member.PreventSelfTrades, member.Flow)));
        Assert.Equal(
            venue.Members.Select(member => new MemberSession(member.Code, member.Code, SessionProtocol.Fix, $"{member.Code},\"x", member.Code != "YOU"))
                .Append(new MemberSession("YOU-ATP", "YOU", SessionProtocol.Atp, "YOU-ATP,\"x"))
                .Append(new MemberSession("YOU-DROP", "YOU", SessionProtocol.DropCopy, "YOU-DROP,\"x")),
            venue.Sessions);
    }

    [Fact]
    public async Task Check_warns_of_a_market_whose_holidays_are_not_known()
    {
        using var folder = TempFolder.WithTestVenue();
        folder.Write("instruments.csv", "id,umtf,description,isin,currency,mic,adnt\n1,ALPHm,Alpha,FRTEST000016,EUR,XMIL,9000");
        Assert.StartsWith("warning: No holidays are known for XMIL", (await ExchangeCli.RunAsync("check", "--venue", folder.Path)).Error, StringComparison.Ordinal);

        folder.Write("calendar.csv", $"mic,date,closed\nXMIL,{Today.Year}-08-15,yes");
        Assert.Equal(
            (0, Lines("The venue files are valid: 1 instrument, 3 members, 7 sessions, 2 exchange rates, 1 calendar row."), ""),
            await ExchangeCli.RunAsync("check", "--venue", folder.Path));
    }

    private static DateOnly Today => TradingDay.Of(Timestamp.FromUtc(DateTime.UtcNow));

    // Empty until the built-in calendar runs out.
    private static string CalendarWarning(params string[] mics) => new Calendars([], mics).Warning(Today) is { } warning ? Lines($"warning: {warning}") : "";

    private static string Lines(string line) => line + Environment.NewLine;
}
