using Exchange.Tests.VenueFiles;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Supervisors.Intake;

public sealed class MassRetirementTests : IntakeTest
{
    private const string Held = "held-files critical";

    // One ISIN may be listed once on each market.
    public MassRetirementTests() => Venue.Append(
        Instruments, [.. Enumerable.Range(10, 11).Select(id => $"{id},I{id},Line,FRTEST000065,EUR,XT{id},ADNT_600_2000,20,1,share,10,50")]);

    [Fact]
    public async Task A_list_that_is_cut_short_changes_and_announces_nothing_until_it_is_confirmed()
    {
        await Venue.StartAsync();
        await (await Venue.LogOnAsync("A-FIX")).AskAsync(Buy("11=1|55=I20|38=10|44=20"), "150=0");
        string[] notices = await ListAsync("notices", "subject");

        KeepLines(Instruments, 6);
        await CheckFailsAsync("would retire 11 of its 16 instruments");
        await Venue.RestartAsync();

        string alert = await AlertAsync(Held);
        Assert.StartsWith("instruments.csv would retire 11 of its 16 instruments: I10, I11,", alert, StringComparison.Ordinal);
        Assert.Equal(["Buy 10 @ 20"], await Venue.BookAsync(20));
        Assert.Equal(notices, await ListAsync("notices", "subject"));

        Assert.Contains("Done: 1 order cancelled.", await ConfirmAsync(alert));
        await ExpectListedAsync(Five);
        Assert.Equal(notices.Prepend("Removal of 11 securities"), await ListAsync("notices", "subject"));
    }

    [Fact]
    public async Task Ten_rows_go_without_a_word()
    {
        await Venue.StartAsync();

        KeepLines(Instruments, 7);
        await Venue.RestartAsync();

        await ExpectListedAsync([.. Five, "10 I10"]);
        Assert.Empty(await ActiveAlertsAsync());
    }

    [Fact]
    public async Task An_empty_list_of_sessions_is_held_and_putting_the_file_back_ends_the_hold()
    {
        string whole = Read("sessions.csv");
        await Venue.StartAsync();

        KeepLines("sessions.csv", 1);
        await Venue.RestartAsync();
        Assert.Contains("would retire 7 of its 7 sessions", await AlertAsync(Held));
        await Venue.LogOnAsync("A-FIX", "554=test-a");

        Venue.Files.Write("sessions.csv", whole);
        await Venue.RestartAsync();
        Assert.Empty(await ActiveAlertsAsync());
    }

    [Fact]
    public void An_empty_list_draws_a_warning() => Assert.Equal(
        ["instruments.csv: there are no rows below the header, so the file may have been cut short"],
        EditedVenue.WarningsOf((Instruments, "id,umtf,description,isin,currency,mic\n")));
}
