using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching.Auctions;

/// <summary>
/// Books and results that other venues have published, whose first three steps are those of §5.8.2. Orders are quantity@price, buys entered first.
/// Xetra: Deutsche Börse, Xetra Release 14.0 Market Model Equities (section 13.1.2) and Market Model Continuous Auction, both of 30 September 2013.
/// CME: CME Group Client Systems Wiki, Application of the Indicative Opening Price Rules.
/// Hong Kong: closing auction session examples of the Indicative Equilibrium Price (studyres.com/doc/980651, which names no publisher).
/// BNB: BNB Beacon Chain documentation, Match Steps and Examples (bnb-chain/bnb-chain.github.io, commit 355db89).
/// </summary>
[Trait(Tier.Name, Tier.Fast)]
public class PublishedAuctionTests
{
    [Theory]
    [InlineData("Xetra equities 1", "200@202 200@201 300@200", "100@200 200@198 400@197", "200", 700)]
    [InlineData("BNB 2", "150@100 50@99 300@97", "200@97 100@96", "97", 300)]
    [InlineData("Hong Kong 1", "200@24.05 1000@24.00 400@23.95", "400@23.95 600@24.00 400@24.05 400@24.05", "24", 1000)]
    [InlineData("CME rule 2", "10@51 20@50 30@49 40@48 50@47 30@46 100@45 1@44 30@43", "30@51 100@50 1@49 25@48 50@46 90@45 4@44 6@43", "47", 150)]
    [InlineData("BNB 3", "300@102 100@100 200@99 300@98", "250@98 250@97 1000@96", "96", 900)]
    [InlineData("Xetra equities 2", "400@202 200@201", "300@199 200@198", "201", 500)]
    [InlineData("Xetra continuous auction 3", "300@202 100@201 100@199 400@197", "200@201 600@198", "198", 500)]
    [InlineData("Xetra continuous auction 5", "100@200 300@199", "300@202 200@201", null, 0)]

    // The sources break these two ties by a reference price. Of the same tied prices, step 4 takes that of the earliest order.
    [InlineData("Xetra equities 5", "300@202 200@201", "300@199 200@198", "201", 500)]
    [InlineData("BNB 6.1 and 6.2", "25@100 25@97", "25@98 25@95", "100", 25)]
    public void Price_and_volume_are_as_published(string source, string buys, string sells, string price, long volume)
    {
        OrderTerms[] orders = [.. Parse(Side.Buy, buys), .. Parse(Side.Sell, sells)];
        var (ids, told) = (new IdLease(), new List<object>());
        ids.Add(new IdBlock(1, 100));
        var checks = Desk.Checks(reference: orders[0].Price.ToString(), rules: Desk.Rules with { Collar = Percent.Whole(50) });
        var book = new AodBook(checks, ids, () => Desk.Instant, told.Add);
        book.SetQuotes(Desk.Quote("1", "1000"), default, Desk.Noon);
        for (int id = 0; id < orders.Length; id++)
            book.Enter(Desk.Order(id, orders[id]), Desk.Noon);
        book.Advance(Desk.Noon + Desk.Instant);

        Assert.Equal(orders.Length, told.OfType<Accepted>().Count());
        var trades = told.OfType<Traded>().ToList();
        Assert.Equal((source, volume), (source, trades.Sum(trade => trade.Quantity.Raw)));
        Assert.All(trades, trade => Assert.Equal(Price.Parse(price), trade.Price));
    }

    private static IEnumerable<OrderTerms> Parse(Side side, string orders) =>
        orders.Split(' ').Select(order => order.Split('@')).Select(order => Desk.Terms(side, uint.Parse(order[0], null), order[1]));
}
