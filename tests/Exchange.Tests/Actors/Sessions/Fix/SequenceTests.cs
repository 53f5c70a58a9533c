using Exchange.Actors.Sessions.Fix;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>Gaps in either direction, and resends across restarts.</summary>
public class SequenceTests : VenueTest
{
    [Theory]
    [InlineData("")]
    [InlineData("exchange.snapshot-after = 1b")]
    public async Task After_a_restart_reports_and_rejects_are_resent_and_the_rest_is_gap_filled(string config)
    {
        Venue.Config = config;
        var (a, b) = await OpenAsync();
        var accepted = await a.AskAsync(Buy("11=a|38=10|44=10"), "34=2|150=0");
        await a.AskAsync("35=1|112=one", "35=0");
        await a.AskAsync("35=1|112=two", "35=0");
        var reject = await a.AskAsync("35=1", "34=5|35=3");
        var unsupported = await a.AskAsync("35=R|131=quote", "34=6|35=j");
        await a.LogOutAsync();
        await b.AskAsync(Sell("11=b|38=10|44=10"), "150=0", "150=2");
        await b.LogOutAsync();

        await Venue.RestartAsync();
        await a.LogOnAgainAsync("35=A|34=9");
        await a.AskAsync(
            "35=2|7=1|16=0",
            "35=4|34=1|43=Y|123=Y|36=2",
            $"{accepted.Content}|43=Y|122={accepted[52]}",
            "35=4|34=3|36=5",
            $"{reject.Content}|43=Y",
            $"{unsupported.Content}|43=Y",
            "35=4|34=7|36=8",
            "34=8|43=Y|11=a|150=2|32=10",
            "35=4|34=9|36=10");
        await a.AskAsync(Buy("11=a|38=10|44=10"), "34=10|150=8|103=6");
    }

    [Fact]
    public async Task Any_range_of_a_long_day_can_be_resent_after_a_kill()
    {
        Venue.Config = "exchange.snapshot-after = 100KiB";
        var (a, _) = await OpenAsync();
        foreach (int[] numbers in Enumerable.Range(2, 2_500).Chunk(100))
        {
            a.Send(numbers.Select(number => Buy($"11={number}|38=1|44=10")));
            await a.ExpectAsync([.. numbers.Select(number => $"34={number}|11={number}")]);
        }

        await Venue.CrashAsync();
        await a.LogOnAgainAsync("35=A|34=2502");
        foreach (var (first, last) in new[] { (2, 2), (1_024, 1_026), (1_025, 1_025), (2_049, 2_501) })
            await a.AskAsync($"35=2|7={first}|16={last}", [.. a.Received[(first - 1)..last].Select(report => $"{report.Content}|43=Y")]);
        await Venue.ExpectQuietAsync(a);
    }

    [Fact]
    public async Task Orders_behind_a_gap_wait_for_it_and_a_repeat_is_dropped()
    {
        var (a, _) = await OpenAsync();

        await a.AskAsync(Buy("34=4|11=later|38=2|44=10"), "35=2|7=2|16=0");
        Assert.Empty(await Venue.BookAsync());
        await a.AskAsync(Buy($"34=2|{Repeat}|11=lost|38=1|44=10"), "11=lost|150=0");
        await a.AskAsync("35=4|34=3|43=Y|123=Y|36=4", "11=later|150=0");
        a.Send(Buy($"34=4|{Repeat}|11=later|38=2|44=10"), "35=4|34=3|43=Y|123=Y|36=99", $"35=2|34=3|{Repeat}|7=1|16=0");
        a.Next = 5;
        await Venue.ExpectQuietAsync(a);
        Assert.Equal(["Buy 1 @ 10", "Buy 2 @ 10"], await Venue.BookAsync());
    }

    [Fact]
    public async Task A_short_code_survives_the_wait_behind_a_gap()
    {
        var (a, _) = await OpenAsync();

        await a.AskAsync(Buy("34=3|11=a|38=1|44=10|453=2|448=7|452=3|448=8|452=12|8015=4"), "35=2");
        await a.AskAsync("35=4|34=2|43=Y|123=Y|36=3", "150=0");
        var details = Assert.Single(Venue.Journal<Exchange.Actors.Sessions.OrderEntered>(Venue.ActorOf("A-FIX"))).Ticket.Details;
        Assert.Equal(new OrderDetails(Marks: OrderMarks.Algorithmic, Client: new Party(7), Executor: new Party(8)), details);
    }

    [Fact]
    public async Task An_unreadable_message_that_closes_a_gap_frees_those_behind_it()
    {
        var (a, _) = await OpenAsync();

        await a.AskAsync(Buy("34=3|11=later|38=1|44=10"), "35=2|7=2");
        await a.AskAsync(Buy("34=2|43=Y|junk"), "35=3|45=2", "11=later|150=0");
    }

    [Theory]
    [InlineData("35=1|34=3", "35=3|45=3")]
    [InlineData("35=1|34=3|junk", "35=3|45=3")]
    [InlineData("35=2|34=3|7=1|16=1", "35=4|34=1")]
    public async Task A_message_that_is_answered_ahead_of_a_gap_is_answered_once(string message, string answer)
    {
        var (a, _) = await OpenAsync();

        await a.AskAsync(message, answer, "35=2|7=2|16=0");
        a.Send("35=4|34=2|43=Y|123=Y|36=3", $"{message}|{Repeat}");
        a.Next = 4;
        await Venue.ExpectQuietAsync(a);
    }

    [Fact]
    public async Task Both_sides_recover_when_each_has_missed_messages_over_a_kill()
    {
        var (a, _) = await OpenAsync();
        var accepted = await a.AskAsync(Buy("11=a|38=1|44=10"), "34=2|150=0");

        await Venue.CrashAsync();
        a.Next = 4;
        await a.LogOnAgainAsync("35=A|34=3");
        await a.ExpectAsync("35=2|7=3|16=0");
        await a.AskAsync("35=2|34=5|7=2|16=2", accepted.Content);
        await a.AskAsync(Buy($"34=3|{Repeat}|11=lost|38=2|44=10"), "11=lost|150=0");
        a.Next = 6;
        a.Send("35=4|34=4|43=Y|123=Y|36=6");
        await Venue.ExpectQuietAsync(a);
    }

    [Fact]
    public async Task A_sequence_reset_moves_the_number_forward_only_and_lasts()
    {
        var (a, _) = await OpenAsync();

        await a.AskAsync("35=4|34=2|36=1", "35=3");
        a.Send("35=4|34=1|36=100");
        a.Next = 100;
        await Venue.ExpectQuietAsync(a);
        await Venue.CrashAsync();
        await a.LogOnAgainAsync();
        await Venue.ExpectQuietAsync(a);
    }

    [Fact]
    public async Task Only_so_many_messages_wait_behind_a_gap()
    {
        var (a, _) = await OpenAsync();

        a.Next++;
        a.Send(Enumerable.Repeat("35=0", HeldMessages.MaxCount + 1));
        await a.ExpectAsync("35=2", "35=5|58=more than 10000 messages*message 2 was missing");
    }
}
