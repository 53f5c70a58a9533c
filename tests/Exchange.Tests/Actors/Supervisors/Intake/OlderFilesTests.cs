using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Supervisors.Intake;

public sealed class OlderFilesTests : IntakeTest
{
    private const string Older = "older-files warning";

    [Theory]
    [InlineData("")]
    [InlineData("exchange.snapshot-after = 1b")]
    public async Task A_fresh_copy_of_yesterdays_list_retires_nothing_until_an_operator_confirms_it(string settings)
    {
        Venue.Config += settings;
        string yesterdays = Read(Instruments);
        await Venue.StartAsync();
        await Venue.Append(Instruments, Epsilon).RestartAsync();
        await (await Venue.LogOnAsync("A-FIX")).AskAsync(Buy("11=1|55=EPSIp|38=10|44=20"), "150=0");

        Venue.Files.Write(Instruments, yesterdays);
        await CheckFailsAsync("instruments.csv is a version that the venue has since replaced.");
        await Venue.RestartAsync();

        Assert.Equal(["Buy 10 @ 20"], await Venue.BookAsync(6));
        string alert = await AlertAsync(Older);
        Assert.Contains("The venue keeps its instruments as before.", alert);

        Assert.Contains("Done: 1 order cancelled.", await ConfirmAsync(alert));
        Assert.Equal(["admin Drill"], await ListAsync("actions", "who reason"));
        await Venue.RestartAsync();
        await ExpectListedAsync(Five);
        Assert.Empty(await ActiveAlertsAsync());
    }

    [Fact]
    public async Task A_file_that_the_venue_has_never_seen_is_older_by_its_time()
    {
        await Venue.StartAsync();
        KeepLines(Instruments, 5);
        File.SetLastWriteTimeUtc(Venue.Files[Instruments], new DateTime(2001, 2, 3, 4, 0, 0, DateTimeKind.Utc));

        await Venue.RestartAsync();

        Assert.StartsWith("instruments.csv was written at 2001-02-03 05:00:00 +01:00", await AlertAsync(Older), StringComparison.Ordinal);
        await ExpectListedAsync(Five);
    }

    [Fact]
    public async Task Older_members_bring_back_no_password_or_setting_and_keep_no_newer_instrument_out()
    {
        var (members, sessions) = (Read("members.csv"), Read("sessions.csv"));
        await Venue.StartAsync();
        await Venue.Edit("members.csv", "A32,off", "A32,on").Edit("sessions.csv", "fix,test-a", "fix,test-new").RestartAsync();

        Venue.Files.Write("members.csv", members);
        Venue.Files.Write("sessions.csv", sessions);
        await CheckFailsAsync("sessions.csv is a version");
        await Venue.Append(Instruments, Epsilon).RestartAsync();

        var a = await Venue.LogOnAsync("A-FIX", "554=test-new");
        await a.AskAsync(Buy("11=1|55=EPSIp|38=10|44=20"), "150=0");
        await a.AskAsync(Sell("11=2|55=EPSIp|38=10|44=20"), "150=0", "150=4|58=self-trade*");

        await ConfirmAsync(await AlertAsync(Older));
        await a.AskAsync(Buy("11=3|55=EPSIp|38=10|44=20"), "150=0", "150=2", "150=2");
    }

    [Fact]
    public async Task A_node_that_lacks_the_new_calendar_does_not_lift_a_holiday()
    {
        await Venue.StartAsync();
        Venue.Files.Write("calendar.csv", "mic,date,closed\nXPAR,2026-03-02,yes\n");
        await Venue.RestartAsync();

        File.Delete(Venue.Files["calendar.csv"]);
        await Venue.RestartAsync();

        var a = await Venue.LogOnAsync("A-FIX");
        await a.AskAsync(Buy("11=1|38=10|44=10"), "150=8|58=closed*");
        await ConfirmAsync(await AlertAsync(Older));
        await a.AskAsync(Buy("11=2|38=10|44=10"), "150=0");
    }

    [Fact]
    public async Task Held_files_can_be_confirmed_after_their_supervisor_has_lost_its_memory()
    {
        await Venue.StartAsync();
        KeepLines(Instruments, 1);
        await Venue.RestartAsync();
        string alert = await AlertAsync("held-files critical");
        var query = new Exchange.Actors.Intake.GetHoldState(Venue.Node.Host.Intake.Held.Single().Answer.Code);

        await Venue.Node.Host.CrashAsync(ActorId.InstrumentSupervisor);

        await Wait.BecomesAsync(
            async () => [$"{(await Venue.Node.Host.AskAsync<Exchange.Actors.Intake.HoldState>(ActorId.InstrumentSupervisor, query)).Stands}"], "True");
        await ConfirmAsync(alert);
        await ExpectListedAsync([]);
    }

    [Fact]
    public async Task Other_line_ends_make_no_other_version_and_an_unknown_code_is_refused()
    {
        await Venue.StartAsync();
        Venue.Files.Write(Instruments, Read(Instruments).ReplaceLineEndings("\r\n"));
        File.SetLastWriteTimeUtc(Venue.Files[Instruments], DateTime.UnixEpoch);

        await Venue.RestartAsync();

        Assert.Empty(await ActiveAlertsAsync());
        Assert.Equal(0, (await WithJournalAsync("check")).Exit);
        await FailsAsync(1, "confirm-files members-00000000", "No files are held back as members-00000000");
        await FailsAsync(2, "confirm-files all", "is not a code of files");
    }
}
