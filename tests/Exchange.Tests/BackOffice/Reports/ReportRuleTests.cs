using System.Buffers;
using System.Globalization;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Node.BackOffice.Audit;
using Exchange.Node.BackOffice.Reports;
using Microsoft.Data.Sqlite;

namespace Exchange.Tests.BackOffice.Reports;

[Trait(Tier.Name, Tier.Fast)]
public sealed class ReportRuleTests
{
    [Theory]
    [InlineData("XETR", "EUR", "2026-12-22", "2026-12-24")] // Xetra is shut, but settles.
    [InlineData("XETR", "EUR", "2026-12-30", "2027-01-04")]
    [InlineData("XSTO", "SEK", "2026-12-22", "2026-12-28")]
    [InlineData("XSTO", "SEK", "2026-06-17", "2026-06-22")]
    [InlineData("XLON", "GBX", "2026-12-23", "2026-12-29")]
    [InlineData("XLON", "GBX", "2027-12-24", "2027-12-29")]
    [InlineData("XLON", "GBX", "2026-04-29", "2026-05-01")]
    [InlineData("XLON", "EUR", "2026-04-29", "2026-05-05")] // No euros on 1 May, and no London on the 4th.
    [InlineData("XLON", "GBX", "2026-08-27", "2026-09-01")]
    [InlineData("XSWX", "CHF", "2026-05-12", "2026-05-15")]
    [InlineData("XOSL", "NOK", "2027-03-23", "2027-03-30")]
    [InlineData("XPAR", "EUR", "2027-10-08", "2027-10-12")]
    [InlineData("XPAR", "EUR", "2027-10-11", "2027-10-12")]
    [InlineData("XPAR", "EUR", "2038-04-22", "2038-04-27")] // The latest Easter that there can be.
    [InlineData("XPAR", "EUR", "2049-04-15", "2049-04-20")]
    public void A_trade_settles_on_settlement_days(string mic, string currency, string traded, string settled) =>
        Assert.Equal(Date(settled), new SettlementCalendar([]).SettlementDate(Line("GB", currency) with { Mic = mic }, Date(traded)));

    [Theory]
    [InlineData("GB", "GBX", false, "10000.01", "2024-12-01", "1")]
    [InlineData("JE", "GBP", false, "10000.01", "2024-12-02", "1.5")]
    [InlineData("IM", "EUR", false, "12500", "2026-03-02", "0")]
    [InlineData("GG", "EUR", false, "12500.01", "2026-03-02", "1.5")]
    [InlineData("GB", "GBX", true, "50000", "2026-03-02", "0")]
    [InlineData("IE", "GBX", false, "50000", "2026-03-02", "0")]
    [InlineData("GB", "USD", false, "50000", "2026-03-02", "")]
    public void The_ptm_levy_is_due_over_ten_thousand_pounds_or_their_equivalent(string country, string currency, bool isEtf, string value, string day, string levy)
    {
        CurrencyRate[] rates = [new("GBP", new FxRate(800_000))];
        var line = Line(country, currency) with { Type = isEtf ? InstrumentType.Etf : InstrumentType.Share };

        Assert.Equal(levy, $"{PtmLevy.On(line, decimal.Parse(value, CultureInfo.InvariantCulture), Date(day), name => CurrencyRate.Find(rates, name))}");
    }

    [Fact]
    public void A_ratio_at_its_limit_is_no_breach_and_the_venues_own_cancels_do_not_count()
    {
        var (tally, limits, ten) = (new OrderToTrade(), new RatioLimits(2, 2), new Quantity(10));
        tally.Entered(ten);
        tally.Amended(ten, ten);
        foreach (var reason in new[] { CancelReason.Disconnect, CancelReason.Kill, CancelReason.Imbalance, CancelReason.Expired, CancelReason.Halt })
            tally.Cancelled(ten, reason);
        Assert.Equal((2, null, false), (tally.ByNumber, tally.ByVolume, tally.BreachesByNumber(limits)));

        tally.Traded(new OrderId(1), new Quantity(4));
        tally.Traded(new OrderId(1), new Quantity(6));
        Assert.Equal((1, false, false), (tally.Transactions, tally.BreachesByNumber(limits), tally.BreachesByVolume(limits)));

        tally.Cancelled(new Quantity(1), CancelReason.Fok);
        Assert.Equal((3, 2.1m, true, true), (tally.ByNumber, tally.ByVolume, tally.BreachesByNumber(limits), tally.BreachesByVolume(limits)));
    }

    [Theory]
    [InlineData("-1", "'-1")]
    [InlineData(" +1", "' +1")]
    [InlineData("\t=1", "'\t'=1")]
    [InlineData("a;=1", "a;'=1")]
    [InlineData("\"=1\"", "'\"=1\"")]
    [InlineData("A-FIX, a=b", "A-FIX, a=b")]
    public void Text_stays_text_and_numbers_stay_numbers(string text, string written)
    {
        using var bytes = new MemoryStream();
        var sheet = new Sheet(bytes, ["a", "b"], isTabbed: true, write => write());
        sheet.Add(text, -1.50m);
        sheet.Flush();

        Assert.Equal($"a\tb\n{written}\t-1.5\n", System.Text.Encoding.UTF8.GetString(bytes.ToArray()));
    }

    [Fact]
    public void Rows_are_found_by_time_and_by_order_without_reading_the_history_before_them()
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        connection.Command("CREATE TABLE journal (persistence_id, sequence_number, message, deleted, PRIMARY KEY (persistence_id, sequence_number))").ExecuteNonQuery();
        var (session, random, rowOf) = (new SessionId(1), new Random(7), new Dictionary<OrderId, long>());
        for (long row = 1; row <= 1_000; row++)
        {
            var records = new ArrayBufferWriter<byte>();
            for (int orders = random.Next(5) == 0 ? random.Next(1, 4) : 0; orders > 0; orders--)
            {
                var id = OrderId.Of(session, rowOf.Count + 1);
                rowOf[id] = row;
                Records.Write(records, new RequestDeclined(default, id, null, "a test"));
            }
            Records.Write(records, new ClockRead(new Timestamp(row / 2)));
            byte[] bytes = row < 400 ? [0] : RowFormat.Seal(records.WrittenSpan);
            connection.Command("INSERT INTO journal VALUES ('session-1', @row, @bytes, false)", ("row", row), ("bytes", bytes)).ExecuteNonQuery();
        }
        var journal = new JournalReader(new SqlRows(connection));

        Assert.Equal([900, 901, 902, 903, 904], journal.Between(ActorId.Of(session), new Timestamp(450), new Timestamp(452)).Select(row => row.Number));
        Assert.Empty(journal.Between(ActorId.Of(session), new Timestamp(501), Timestamp.Never));
        Assert.All(rowOf.Where(order => order.Value > 550), order => Assert.Equal(order.Value, journal.FindEntry(order.Key)?.Row));
        Assert.Null(journal.FindEntry(OrderId.Of(session, rowOf.Count + 1)));
        Assert.Throws<JournalFormatException>(() => journal.FindEntry(OrderId.Of(session, 1)));
    }

    private static DateOnly Date(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    private static Instrument Line(string country, string currency) => new(default, "Xl", "X", $"{country}0000000000", currency, "XLON", null);
}
