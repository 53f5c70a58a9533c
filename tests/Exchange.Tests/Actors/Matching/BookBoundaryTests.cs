using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching;

/// <summary>Every boundary is inclusive in the member's favour. The collars are 10% and 50%, and every price is on tick.</summary>
[Trait(Tier.Name, Tier.Fast)]
public class BookBoundaryTests
{
    private static readonly Timestamp Open = Timestamp.FromUtc(new DateTime(2026, 2, 2, 8, 0, 0, DateTimeKind.Utc));
    private static readonly Timestamp Close = Open + TimeSpan.FromHours(8);
    private static readonly TickTable EveryPrice = new("every price", [new TickBand(default, new Price(1))], Price.Max);

    private FastBook _book = BookAt("10");
    private Timestamp _now = Open;
    private Euros _limit = Member.DefaultConsiderationLimit;
    private OrderId _last;

    [Theory]
    [InlineData("buy", "5", "accepted")]
    [InlineData("buy", "4.99999", "collar")]
    [InlineData("sell", "15", "accepted")]
    [InlineData("sell", "15.00001", "collar")]
    [InlineData("buy", "11", "accepted")]
    [InlineData("buy", "11.00001", "collar")]
    [InlineData("sell", "9", "accepted")]
    [InlineData("sell", "8.99999", "collar")]
    public void An_order_rests_out_to_the_passive_collar_and_in_to_the_static_one(string side, string price, string answer) =>
        Assert.Equal(answer, Answer(side == "buy" ? Buy(100, price) : Sell(100, price)));

    [Fact]
    public void A_trade_exactly_at_the_collar_is_made()
    {
        Enter(Sell(100, "11"));
        var seller = _last;

        object[] events = Enter(Buy(100, "12"));

        var trade = new Traded(_now, new TradeId(2), _last, seller, Price.Parse("11"), new Quantity(100), TradeKind.Lit, Side.Buy, Cleared: true, OrderMarks.None);
        Assert.Equal([new Accepted(_now, _last), trade], events);
    }

    [Fact]
    public void One_share_beyond_the_collar_rejects_the_whole_order()
    {
        Enter(Sell(100, "11"));
        Enter(Sell(100, "11.00001"));
        var before = _book.Orders();

        object[] events = Enter(Buy(101, "12"));

        Assert.Equal([new Rejected(_now, _last, RejectReason.Collar)], events);
        Assert.Equal(before, _book.Orders());
    }

    [Fact]
    public void A_fill_or_kill_that_cannot_fill_is_cancelled_even_beyond_the_collar()
    {
        Enter(Sell(100, "12"));

        object[] events = Enter(Buy(101, "12") with { TimeInForce = TimeInForce.Fok });

        Assert.Equal([new Accepted(_now, _last), new Cancelled(_now, _last, new Quantity(101), CancelReason.Fok)], events);
    }

    [Theory]
    [InlineData("EUR", "10", 2_000_000, "accepted")]
    [InlineData("EUR", "10", 2_000_001, "consideration")]
    [InlineData("EUR", "20000000", 1, "accepted")]
    [InlineData("EUR", "20000000.00001", 1, "consideration")]
    [InlineData("GBP", "10", 1_700_000, "accepted")]
    [InlineData("GBP", "10", 1_700_001, "consideration")]
    [InlineData("GBX", "1000", 1_700_000, "accepted")]
    [InlineData("GBX", "1000.00001", 1_700_000, "consideration")]
    public void An_order_may_be_worth_exactly_twenty_million_euros(string currency, string price, uint shares, string answer)
    {
        _book = BookAt(price, currency);

        Assert.Equal(answer, Answer(Buy(shares, price)));
    }

    [Theory]
    [InlineData("EUR", "10", 1_000, "accepted")]
    [InlineData("EUR", "10", 999, "iceberg-size")]
    [InlineData("EUR", "9.99999", 1_000, "iceberg-size")]
    [InlineData("GBX", "850", 1_000, "accepted")]
    [InlineData("GBX", "849.99999", 1_000, "iceberg-size")]
    public void An_iceberg_may_be_worth_exactly_ten_thousand_euros(string currency, string price, uint shares, string answer)
    {
        _book = BookAt(price, currency);

        Assert.Equal(answer, Answer(Buy(shares, price) with { Display = new Quantity(10) }));
    }

    [Theory]
    [InlineData("9999999999.99999", uint.MaxValue)]
    [InlineData("85899.34592", 2_147_483_648)] // 2^33 units times 2^31 shares, which is zero in 64 bits.
    public void Price_times_quantity_does_not_wrap_round(string price, uint shares)
    {
        _book = BookAt(price);

        Assert.Equal("consideration", Answer(Buy(shares, price)));
    }

    [Fact]
    public void A_level_may_hold_more_shares_than_one_order_can()
    {
        _limit = Euros.Whole(100_000_000_000);
        Enter(Sell(uint.MaxValue - 1, "10"));
        Enter(Sell(uint.MaxValue, "10"));

        object[] events = Enter(Buy(uint.MaxValue, "10") with { TimeInForce = TimeInForce.Fok });

        Assert.Equal([uint.MaxValue - 1, 1], events.OfType<Traded>().Select(trade => trade.Quantity.Shares));
    }

    [Theory]
    [InlineData(-1, "closed")]
    [InlineData(0, "accepted")]
    [InlineData(8 * TimeSpan.MicrosecondsPerHour - 1, "accepted")]
    [InlineData(8 * TimeSpan.MicrosecondsPerHour, "closed")]
    public void The_hours_include_the_open_but_not_the_close(long microsecondsAfterOpen, string answer)
    {
        _now = new Timestamp(Open.Raw + microsecondsAfterOpen);

        Assert.Equal(answer, Answer(Buy(100, "10")));
    }

    [Fact]
    public void Expiring_to_the_end_of_time_empties_the_book_and_returns()
    {
        Enter(Buy(100, "10"));

        object[] events = _book.Run(new Step(Timestamp.Never, new ExpireDue()));

        Assert.Equal([new Cancelled(Close, _last, new Quantity(100), CancelReason.Expired)], events);
    }

    [Fact]
    public void An_iceberg_rounded_onto_another_keeps_both_its_lit_and_its_hidden_time()
    {
        Enter(Sell(2_000, "10.005") with { Display = new Quantity(100) });
        var older = _last;
        Enter(Sell(2_000, "10.01") with { Display = new Quantity(100) });
        var younger = _last;
        Enter(Buy(100, "10.005"));
        var checks = _book.Book.Checks;
        _book.Run(new Step(_now, new Market(checks.Rules with { Ticks = TickTables.Find("FESE2") }, checks.Reference, checks.Hours)));
        Assert.Equal([new Restated(_now, older, Price.Parse("10.01"))], _book.Run(new Step(_now, new RoundOrders())));

        var trades = Enter(Buy(300, "10.01")).OfType<Traded>().Select(trade => (trade.Sell, trade.Kind));

        Assert.Equal([(younger, TradeKind.Lit), (older, TradeKind.Lit), (older, TradeKind.Hidden)], trades);
    }

    [Fact]
    public void Ten_thousand_orders_trade_in_price_and_time_order_after_every_third_is_cancelled()
    {
        var random = new Random(1);
        var offers = new List<(Price Price, OrderId Id)>();
        for (int i = 0; i < 10_000; i++)
        {
            var price = new Price(1_000_000 + random.Next(3_000));
            Enter(new OrderTerms(Side.Sell, new Quantity(1), price));
            offers.Add((price, _last));
        }
        foreach (var offer in offers.Where(offer => offer.Id.Raw % 3 == 0))
            _book.Run(new Step(_now, new CancelOrder(offer.Id, new RequestId(1))));

        var sellers = Enter(Buy(10_000, "11")).OfType<Traded>().Select(trade => trade.Sell);

        Assert.Equal(offers.Where(offer => offer.Id.Raw % 3 != 0).OrderBy(offer => offer.Price).Select(offer => offer.Id), sellers);
    }

    private static FastBook BookAt(string reference, string currency = "EUR")
    {
        var rate = CurrencyRate.Find([new CurrencyRate("GBP", new FxRate(850_000))], currency).Value;
        var rules = new BookRules(EveryPrice, Percent.Whole(10), Percent.Whole(50), rate);
        var book = new FastBook(new Market(rules, Price.Parse(reference), new TradingHours(Open, Close)));
        book.Ids.Add(new IdBlock(1, 100_000));
        return book;
    }

    private static OrderTerms Buy(uint shares, string price) => new(Side.Buy, new Quantity(shares), Price.Parse(price));

    private static OrderTerms Sell(uint shares, string price) => new(Side.Sell, new Quantity(shares), Price.Parse(price));

    private object[] Enter(OrderTerms terms)
    {
        _last = new OrderId(_last.Raw + 1);
        return _book.Run(new Step(_now, new NewOrder(_last, new MemberStamp(new MemberId(1), MemberRules.None, _limit), terms)));
    }

    private string Answer(OrderTerms terms) => Enter(terms) switch
    {
        [Accepted, Rested] => "accepted",
        [Rejected rejected] => rejected.Reason.Word(),
        var other => string.Join(", ", other),
    };
}
