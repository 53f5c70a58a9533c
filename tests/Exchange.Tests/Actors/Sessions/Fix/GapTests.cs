using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>Nothing waits for ever behind a gap, and nothing overtakes one.</summary>
public class GapTests : VenueTest
{
    [Fact]
    public async Task A_gap_that_opens_after_a_gap_fill_is_asked_for()
    {
        var a = (await Venue.StartAsync()).Connect("A-FIX");

        await a.AskAsync(a.Logon("34=3"), "35=A", "35=2|7=1|16=0");
        a.Send("35=4|34=1|43=Y|123=Y|36=4");
        await a.AskAsync(Buy("34=5|11=a|38=1|44=10"), "35=2|7=4|16=0");
        await a.AskAsync("35=4|34=4|43=Y|123=Y|36=5", "11=a|150=0");
    }

    [Fact]
    public async Task A_gap_that_is_not_filled_is_asked_for_three_times_and_then_ends_the_connection()
    {
        var (a, _) = await OpenAsync();
        a.Next = 3;

        await a.AskAsync(Buy("11=a|38=1|44=10"), "35=2|7=2|16=0");
        foreach (string answer in new[] { "35=2|7=2|16=0", "35=2|7=2|16=0", "35=5|58=message 2 was asked for*" })
        {
            // A Resend Request is answered at once, which shows that the venue has heard from the member.
            await Venue.PassAsync(20);
            await a.AskAsync("35=2|7=1|16=1", "35=4|34=1");
            await Venue.PassAsync(10);
            await a.ExpectAsync(answer);
        }
        Assert.Empty(await Venue.BookAsync());
    }

    [Fact]
    public async Task Garbled_bytes_are_no_sign_of_life()
    {
        var (a, _) = await OpenAsync();

        await Venue.PassAsync(31);
        await a.ExpectAsync("35=1");
        a.SendRaw("junk");
        await Venue.PassAsync(29);
        await a.ExpectAsync("35=5|58=nothing was heard*");
    }

    [Theory]
    [InlineData(5)]
    [InlineData(6)]
    public async Task A_logout_ahead_of_a_gap_waits_for_the_missing_cancel(int filledTo)
    {
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy("11=a|38=1|44=10"), "150=0");

        await a.AskAsync("35=5|34=5", "35=2|7=3|16=0");
        await a.AskAsync(Cancel($"34=3|{Repeat}|11=b|41=a"), "11=b|150=4");
        await a.AskAsync($"35=4|34=4|43=Y|123=Y|36={filledTo}", "35=5|58=");
        Assert.Empty(await Venue.BookAsync());
    }

    [Fact]
    public async Task A_logout_ahead_of_a_gap_that_stays_open_is_answered_after_two_seconds_and_the_gap_is_kept()
    {
        var (a, _) = await OpenAsync();

        await a.AskAsync("35=5|34=3", "35=2|7=2|16=0");
        await Venue.PassAsync(2);
        await a.ExpectAsync("35=5|58=message 2 was asked for*");
        await a.Connect().AskAsync(a.Logon("34=4"), "35=A", "35=2|7=2|16=0");
    }
}
