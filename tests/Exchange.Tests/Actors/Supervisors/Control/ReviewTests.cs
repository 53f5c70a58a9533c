using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using static Exchange.Contracts.ReviewStep;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Supervisors.Control;

/// <summary>R 7.9 to 7.15.</summary>
public class ReviewTests : VenueTest
{
    private const string UnderReview = "35=B|148=*is under review", Stands = "35=B|148=*stands", Broken = "35=B|148=*is broken";

    [Fact]
    public async Task A_bust_lowers_what_was_filled_and_reopens_nothing()
    {
        var (a, b) = await OpenAsync();
        await b.AskAsync(Sell("11=b1|38=10|44=10"), "150=0");
        await b.AskAsync(Sell("11=b2|38=20|44=10.03"), "150=0");
        var first = await a.AskAsync(Buy("11=a|38=100|44=10.03"), "150=0", "32=10");
        await a.ExpectAsync("14=30|151=70|6=10.02");
        await b.ExpectAsync("150=2", "150=2");

        Assert.Equal(1, (await Venue.DoAsync(new ReviewTrade(TradeOf(first), Break))).Trades);
        await a.ExpectAsync($"{UnderReview}|58=*by the venue", $"11=a|20=1|150=4|39=1|19={first[17]}|31=10|32=10|38=90|14=20|151=70|6=10.03", Broken);
        await b.ExpectAsync(UnderReview, $"11=b1|20=1|150=4|39=4|19=S{first[880]}|14=0|151=0|6=0", Broken);
        Assert.Equal(0, (await Venue.DoAsync(new ReviewTrade(TradeOf(first), Break))).Trades);
        await Venue.RefuseAsync(new ReviewTrade(TradeOf(first), Uphold), "cannot be undone");
        await Venue.RefuseAsync(new ReviewTrade(new TradeId(4_000_000), Break), "There is no trade");
        await Venue.ExpectQuietAsync(a, b);

        await Venue.CrashAsync();
        Assert.Equal(["Buy 70 @ 10.03"], await Venue.BookAsync());
        await a.LogOnAgainAsync();
        await a.AskAsync(Sell("11=rest|38=100|44=10.03"), "150=0", "11=rest|32=70", "11=a|150=2|39=2|38=90|14=90|151=0|6=10.03");
    }

    [Fact]
    public async Task A_members_request_needs_to_be_in_time_and_to_have_consent()
    {
        var (a, b) = await OpenAsync();
        var trade = await TradeAsync(a, b);
        async Task StepAsync(ReviewStep step, string member, params string[] news)
        {
            await Venue.DoAsync(new ReviewTrade(trade, step, member));
            await a.ExpectAsync(news);
            await b.ExpectAsync(news);
        }

        await Venue.RefuseAsync(new ReviewTrade(trade, Uphold), "not under review");
        await Venue.RefuseAsync(new ReviewTrade(trade, Consent, "B"), "No member's request");
        await Venue.RefuseAsync(new ReviewTrade(trade, Request, "C"), "not a party");
        await Venue.RefuseAsync(new ReviewTrade(trade, Request, "Z"), "There is no member");
        await StepAsync(Open, null, UnderReview);
        await Venue.RefuseAsync(new ReviewTrade(trade, Consent, "B"), "No member's request");
        await StepAsync(Uphold, null, Stands);

        await Venue.GoToAsync("03-02 10:30:00");
        await StepAsync(Request, "A", UnderReview);
        a.Received[^1].Match("58=*by you");
        b.Received[^1].Match("58=*by the counterparty");
        await StepAsync(Request, "A");
        await Venue.RefuseAsync(new ReviewTrade(trade, Request, "B"), "can consent or decline");
        await Venue.RefuseAsync(new ReviewTrade(trade, Consent, "A"), "the counterparty has to answer");
        await StepAsync(Decline, "B", Stands);
        await Venue.GoToAsync("03-02 10:30:00.000001");
        await Venue.RefuseAsync(new ReviewTrade(trade, Request, "A"), "more than 30 minutes old");
        await StepAsync(Break, null, UnderReview, "20=1", Broken);

        trade = await TradeAsync(a, b);
        await StepAsync(Request, "B", UnderReview);
        await Venue.GoToAsync("03-02 12:00");
        await StepAsync(Consent, "A", "20=1", Broken);
        await Venue.ExpectQuietAsync(a, b);
    }

    [Fact]
    public async Task Trades_can_be_broken_until_the_next_day_begins_and_then_an_open_review_ends()
    {
        Venue.Config = "exchange.snapshot-after = 1B";
        var (a, b) = await OpenAsync();
        TradeId reviewed = await TradeAsync(a, b), broken = await TradeAsync(a, b);
        async Task<int> OpenReviewsAsync() => (await Venue.Node.Host.AskAsync<OpenReviews>(ActorId.Operations, new GetOpenReviews())).Reviews.Length;
        await Venue.DoAsync(new ReviewTrade(reviewed, Open));

        await Venue.GoToAsync("03-03 03:59:59");
        await Venue.DoAsync(new ReviewTrade(broken, Break));
        await Venue.CrashAsync();
        Assert.Equal(1, await OpenReviewsAsync());
        await Venue.GoToAsync("03-03 04:00");
        await Venue.RefuseAsync(new ReviewTrade(reviewed, Break), "There is no trade");
        Assert.Equal(0, await OpenReviewsAsync());

        await Venue.GoToAsync("03-03 07:15");
        await Venue.LogOnAndCatchUpAsync("A-FIX", UnderReview, "20=1|55=ALPHp", Broken, $"{Stands}|58=10 ALPHp at 10*");
    }

    private static async Task<TradeId> TradeAsync(RawFix buyer, RawFix seller)
    {
        await seller.AskAsync(Sell($"11={seller.Next}|38=10|44=10"), "150=0");
        await buyer.AskAsync(Buy($"11={buyer.Next}|38=10|44=10"), "150=0", "150=2");
        return TradeOf(await seller.ExpectAsync("150=2"));
    }
}
