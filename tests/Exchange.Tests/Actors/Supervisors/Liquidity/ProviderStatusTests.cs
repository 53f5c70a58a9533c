using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Tests.BackOffice.Reports;
using Exchange.Tests.Server.Admin;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Supervisors.Liquidity;

/// <summary>Who has the status, as instruments and the venue files change.</summary>
public sealed class ProviderStatusTests : AdminTest
{
    public ProviderStatusTests()
    {
        Venue.Config = "exchange.primary-feed-timeout = off";
        Venue.Edit("members.csv", "consideration_limit", "lp").Edit("members.csv", "A32,off,client,", "A32,off,client,ALPHp").Edit("members.csv", ",1000000", ",");
    }

    [Fact]
    public async Task The_status_follows_an_operators_rename_without_a_gap_and_so_do_an_orders_reports()
    {
        var (a, _) = await OpenAsync();
        await Venue.QuoteAsync("10.00", "10.02");
        await a.AskAsync(Buy("11=1|38=600|44=9.99"), "150=0");
        await Venue.GoToAsync("03-02 10:05");

        await DoAsync("change-instrument ALPHp umtf=OMEGp");
        await DoAsync("change-instrument FLOWp umtf=ALPHp");
        await Venue.Node.Host.Client.RefreshDirectoryAsync();
        await a.AskAsync(Cancel("11=2|41=1|55="), "150=4|55=OMEGp");
        await Venue.GoToAsync("03-02 10:10");
        await Venue.CrashAsync();

        Assert.Equal(["A OMEGp true 600"], await ListAsync("providers", "member umtf provider month_obliged"));
        var changes = Venue.Journal<ConditionsChanged>(ActorId.InstrumentSupervisor).Where(change => change.Time == At("03-02 10:05"));
        Assert.Empty(changes);
        await DoAsync("suspend-provider A OMEGp");
        Assert.Equal(["A OMEGp false"], await ListAsync("providers", "member umtf provider"));
    }

    [Theory]
    [InlineData("ALPHp")]
    [InlineData("FLOWp")]
    public async Task The_status_follows_a_swap_of_symbols_in_the_files_whether_or_not_the_members_row_does(string listed)
    {
        await Venue.StartAsync();
        Venue.Edit("instruments.csv", "1,ALPHp", "1,FLOWp").Edit("instruments.csv", "5,FLOWp", "5,ALPHp").Edit("members.csv", "ALPHp", listed);

        await Venue.RestartAsync();
        await Venue.SettleAsync();

        Assert.Equal(["A FLOWp true"], await ListAsync("providers", "member umtf provider"));
    }

    [Theory]
    [InlineData("X Z", "X Z", null, "X Z W", "X Z W")]
    [InlineData("X G", "X Z", null, "X Z W", "X W G")]
    [InlineData("X Z", "X Z", "Y", "X Z W", "Y Z W")]
    [InlineData("X Z", "X Z", "Y", "Y Z", "Y Z")]
    [InlineData("X Z", "X Z", "Y", "Z", "Z")]
    [InlineData("X", "X", "Y", "X Y", "X Y")]
    [InlineData("Z", "X Z", "Y", "Y Z", "Z")]
    [InlineData("X", "X", "", "X W", "W")]
    [InlineData("X", "X", "Y", null, null)]
    [InlineData(null, null, "Y", "X", "X")]
    public void An_edit_of_the_file_undoes_no_grant_suspension_or_rename(string current, string filed, string xBecomes, string edited, string expected)
    {
        Member With(string symbols) => new("A", "A", "", ProviderIn: symbols);
        var member = new MemberRecorded(default, With(current), With(filed));

        member = xBecomes is null ? member : ProviderList.Renamed(member, new SymbolsChanged(["X"], [xBecomes]));

        Assert.Equal(expected, ProviderList.Merge(member, With(edited)).Current);
    }

    [Fact]
    public async Task A_suspension_outlives_an_edit_of_the_list_and_a_retired_instruments_month_keeps_the_schemes_terms()
    {
        await Venue.StartAsync();
        await Venue.QuoteAsync("10.00", "10.02");
        await DoAsync("set-scheme --time 80");
        await Venue.GoToAsync("03-02 10:05");
        await DoAsync("suspend-provider A ALPHp");

        Venue.Edit("members.csv", "ALPHp", "ALPHp BETAl");
        await Venue.RestartAsync();
        await Venue.SettleAsync();
        Assert.Equal(["ALPHp false", "BETAl true"], (await ListAsync("providers", "umtf provider")).Order());

        Venue.Edit("instruments.csv", File.ReadLines(Venue.Files["instruments.csv"]).ElementAt(1), "");
        await Venue.RestartAsync();
        await Venue.GoToAsync("03-03 05:00");
        using var run = await ReportRun.OfAsync("--data", Venue.Files["data-0"], "--date", "2026-03-02");
        Assert.Contains("ALPHp 300 80", run.Show("providers", "umtf month_obliged required_per_cent"));
    }
}
