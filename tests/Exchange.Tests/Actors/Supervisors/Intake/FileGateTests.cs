using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using Exchange.Node.TestVenue.Scenarios;

namespace Exchange.Tests.Actors.Supervisors.Intake;

[Trait(Tier.Name, Tier.Fast)]
public sealed class FileGateTests
{
    private readonly Exchange.Actors.Hosting.InlineVenue _venue = ScenarioRunner.NewVenue();

    [Fact]
    public async Task A_missing_file_does_not_replace_one_that_the_venue_has_had_from_the_start()
    {
        Assert.IsType<Done>(await OfferAsync(Calendar("first", written: 1, holidays: 1)));

        var held = Assert.IsType<FilesHeld>(await OfferAsync(Calendar("none", written: null, holidays: 0)));

        Assert.StartsWith("calendar.csv is missing, and the venue has taken one in.", held.Text);
    }

    [Fact]
    public async Task Files_that_were_held_back_do_not_come_in_by_themselves_once_others_are_confirmed()
    {
        await OfferAsync(Calendar("first", written: 1, holidays: 1));
        FileCalendar confirmed = Calendar("empty", written: 2, holidays: 0), other = Calendar("also empty", written: 3, holidays: 0);
        var held = Assert.IsType<FilesHeld>(await OfferAsync(confirmed));
        Assert.StartsWith("calendar.csv would lose all of its rows.", held.Text);
        Assert.IsType<FilesHeld>(await OfferAsync(other));

        var act = new Act("key", "operator", "meant", "confirm", new ConfirmFiles(FileSet.Calendar, held.Code));
        Assert.Null((await _venue.Client.ActAsync(act, Timeout.InfiniteTimeSpan)).Effects.Refusal);

        Assert.IsType<Done>(await OfferAsync(new RenewOffer(confirmed)));
        Assert.StartsWith("These files were held back earlier.", Assert.IsType<FilesHeld>(await OfferAsync(new RenewOffer(other))).Text);
    }

    private static FileCalendar Calendar(string fingerprint, long? written, int holidays) => new(
        [.. Enumerable.Repeat(new CalendarEntry("XPAR", new DateOnly(2026, 3, 3), null), holidays)],
        [new FileVersion("calendar.csv", fingerprint, written is { } time ? new Timestamp(time) : null)]);

    private Task<object> OfferAsync(object request) => _venue.Client.AskAsync<object>(ActorId.DaySupervisor, request);
}
