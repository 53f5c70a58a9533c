using System.IO.Enumeration;
using System.Text;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Node.BackOffice.Audit;

namespace Exchange.Tests.BackOffice.Audit;

[Collection(nameof(BusyDays))]
public sealed class DoctoredJournalTests(BusyDays days) : IDisposable
{
    private const string Book = "continuous-1", A = "session-1", B = "session-2", DropCopy = "session-6", Operations = "operations-0";

    private readonly Doctor _doctor = new(days.Data.Path);

    // 40 at 10, between A's buy of 40 and B's resting sell of 100.
    private Traded First => _doctor.All<Traded>(Book)[0];

    public void Dispose() => _doctor.Dispose();

    [Theory]
    [InlineData("DELETE FROM journal")]
    [InlineData("UPDATE journal SET deleted = 1")]
    public void A_deleted_row(string how)
    {
        _doctor.Run($"{how} WHERE persistence_id = '{Book}' AND sequence_number = 3");
        Finds(Check.Rows, Book, 3, "the row is missing");
    }

    [Fact]
    public void A_books_last_row_deleted()
    {
        _doctor.Run($"DELETE FROM journal WHERE persistence_id = '{Book}' AND sequence_number = {_doctor.Rows(Book)[^1].Number}");
        Finds(Check.Delivery, B, null, $"it took up to message * from {Book}, which had sent only *");
    }

    [Fact]
    public void A_session_that_lost_what_it_acknowledged()
    {
        _doctor.Run($"DELETE FROM journal WHERE persistence_id = '{B}' AND sequence_number > 3");
        Finds(Check.Delivery, Book, null, $"{B} acknowledged message *, but its journal has taken only *");
    }

    [Theory]
    [InlineData(A, 2)]
    [InlineData("venue", 1)]
    public void A_flipped_byte(string actor, int number)
    {
        byte[] row = _doctor.Rows(actor)[number - 1].Bytes;
        row[^2] ^= 1;
        _doctor.Put(actor, number, row);
        Finds(Check.Rows, actor, number, "*checksum is wrong*");
    }

    [Fact]
    public void A_repeated_message_batch() =>
        Finds(Check.Delivery, A, _doctor.Replace<MessageBatch>(A, messageBatch => [messageBatch, messageBatch], messageBatch => messageBatch.To.IsBook),
            "its parcel to * starts at message 1 where * is due");

    [Fact]
    public void A_changed_quantity() => Finds(
        Check.Quantities, Book, _doctor.Replace<Traded>(Book, trade => [trade with { Quantity = new(41) }]),
            $"order {First.Buy} *40 open, but trade {First.Id} fills 41 more");

    [Fact]
    public void A_quantity_that_every_actor_has_wrong()
    {
        _doctor.Forge(First, First with { Quantity = new(39) });
        Finds(Check.Quantities, Book, null, $"order {First.Buy} *39 filled, 0 cancelled and 1 open, but what is open was not traded*");
    }

    [Theory]
    [InlineData("10.01")]
    [InlineData("9.99")]
    public void A_price_that_every_actor_has_wrong(string price)
    {
        _doctor.Forge(First, First with { Price = Price.Parse(price) });
        Finds(Check.Trades, Book, null, $"trade {First.Id} (40 at {price}*is beyond the limit of order *, 10");
    }

    [Fact]
    public void Swapped_sides()
    {
        _doctor.Forge(First, First with { Buy = First.Sell, Sell = First.Buy });
        Finds(Check.Trades, Book, null, $"trade {First.Id} * on the wrong side");
    }

    [Fact]
    public void A_trade_that_was_not_sent_as_made() => Finds(
        Check.Trades, Book, _doctor.Replace<Traded>(Book, trade => [trade with { Cleared = false }]), $"trade {First.Id} * is missing in what it sent to {B}");

    [Fact]
    public void A_trade_broken_twice() =>
        Finds(Check.Trades, Book, _doctor.Replace<Busted>(Book, bust => [bust, bust]), $"trade {First.Id} *no such trade of the day stands");

    [Fact]
    public void A_lock_for_more_than_was_paired() =>
        Finds(Check.Quantities, "mac-1", _doctor.Replace<Locked>("mac-1", locked => [locked with { Matched = new(301) }]),
            "*locked for 301 and its pairs come to 300");

    [Fact]
    public void A_dropped_fill() => Finds(Check.Sessions, B, _doctor.Replace<Traded>(B, _ => []), $"trade {First.Id} * from {Book} is missing in its record");

    [Fact]
    public void A_doubled_fill() =>
        Finds(Check.Sessions, B, _doctor.Replace<Traded>(B, fill => [fill, fill]), $"it records trade {First.Id} *, which no book had for it");

    [Fact]
    public void Events_out_of_the_books_order()
    {
        var (accepted, fill) = (_doctor.All<Accepted>(A).First(each => each.Id == First.Buy), First);
        _doctor.Replace<Traded>(A, _ => []);
        Finds(Check.Sessions, A, _doctor.Replace<Accepted>(A, _ => [fill, accepted], accepted.Equals), $"trade {First.Id} * is out of order in its record");
    }

    [Fact]
    public void A_trade_id_used_again_in_another_book()
    {
        var auction = _doctor.All<Traded>("aod-1")[0];
        _doctor.Forge(auction, auction with { Id = First.Id });
        Finds(Check.Ids, "aod-1", null, $"trade id {First.Id} is used twice on 2026-03-02");
    }

    [Fact]
    public void A_public_id_used_again()
    {
        var used = _doctor.All<Rested>(Book)[0].Order.PublicId;
        Finds(Check.Ids, Book, _doctor.Replace<Refreshed>(Book, peak => [peak with { PublicId = used }]), $"public id {used}, * is used twice on 2026-03-02");
    }

    [Fact]
    public void An_order_id_used_again() => Finds(
        Check.Ids, A, _doctor.Replace<OrderEntered>(A, order => [order with { Id = First.Buy }], order => order.Ticket.ClientId == "a2"),
            $"order id {First.Buy} is given where *");

    [Fact]
    public void An_order_changed_on_its_way_to_the_book()
    {
        var order = _doctor.All<MessageBatch>(A).SelectMany(messageBatch => Records.Read(messageBatch.Messages)).OfType<NewOrder>().First();
        _doctor.Forge(order, order with { Terms = order.Terms with { Price = Price.Parse("10.5") } });
        Finds(Check.Answers, A, null, $"it sent {Book} new order {order.Id}, which it did not take in with those terms");
    }

    [Fact]
    public void An_answer_that_the_book_did_not_give() =>
        Finds(Check.Answers, Book, _doctor.Replace<Refused>(Book, _ => []), "its answer to request * of session 1 is missing");

    [Fact]
    public void An_answer_that_the_session_did_not_get()
    {
        _doctor.Replace<Refused>(A, _ => []);
        Finds(Check.Answers, A, null, "request * of session 1 has no answer, and none is on its way");
    }

    [Fact]
    public void A_second_answer() =>
        Finds(Check.Answers, Book, _doctor.Replace<Refused>(Book, no => [no, no]), "Refused answers request *, which was not waiting for an answer");

    [Theory]
    [InlineData("|32=40|", "|32=41|", "*32=41 where 40 is due")]
    [InlineData("|31=10|", "|31=10.5|", "*31=10.5 where 10* is due")]
    [InlineData("|11=b1|", "|11=b2|", "*11=b2 where b1 is due")]
    [InlineData("|151=60|", "|151=61|", "*151=61 where 60 is due")]
    [InlineData("|34=", "|34=1", "*has MsgSeqNum 1* where * is due")]
    public void A_changed_fix_report(string real, string forged, string what)
    {
        long row = _doctor.Replace<MessageSent>(
            B,
            sent =>
            {
                string text = Text(sent), body = text[text.IndexOf("35=", StringComparison.Ordinal)..^"10=000|".Length].Replace(real, forged);
                return [sent with { Message = Encoding.Latin1.GetBytes(RawFix.Seal(body).Replace('|', '\u0001')) }];
            },
            IsFill);
        Assert.Single(Finds(Check.Reports, B, row, what).Findings);
    }

    [Fact]
    public void A_dropped_fix_report()
    {
        long row = _doctor.Replace<MessageSent>(B, _ => [], IsFill);
        Finds(Check.Reports, B, row, $"no FIX message reports Filled for order {First.Sell} in trade {First.Id}");
        Finds(Check.Reports, B, null, "FIX message * follows message *");
    }

    [Fact]
    public void A_doubled_fix_report() =>
        Finds(Check.Reports, B, _doctor.Replace<MessageSent>(B, sent => [sent, sent], IsFill), "*reports something that did not happen");

    [Fact]
    public void An_action_that_never_finished()
    {
        _doctor.Replace<ActionAdvanced>(Operations, _ => [], step => step.By.IsBook);
        Finds(Check.Actions, Operations, null, $"action 1 never finished: nothing is on its way to or from {Book}");
    }

    [Fact]
    public void What_a_crash_left_on_its_way_is_a_finding_only_at_rest()
    {
        long heard = _doctor.Rows(A).Last(row => RowFormat.Open(row.Bytes).OfType<Accepted>().Any()).Number;
        _doctor.Run($"DELETE FROM journal WHERE persistence_id = '{A}' AND sequence_number >= {heard}");

        // Nor would A's last fill have been copied.
        long copied = _doctor.Rows(DropCopy).Last(row => RowFormat.Open(row.Bytes).OfType<MessageSent>().Any()).Number;
        _doctor.Run($"DELETE FROM journal WHERE persistence_id = '{DropCopy}' AND sequence_number >= {copied}");

        var report = _doctor.Audit();
        Assert.Empty(report.Findings);
        Assert.Equal(2, report.Counts.InFlight);
        var finding = Assert.Single(_doctor.Audit(atRest: true).Findings);
        Assert.Equal((Check.InFlight, Book), (finding.Check, finding.Actor));
    }

    private static string Text(MessageSent sent) => Encoding.Latin1.GetString(sent.Message.Span).Replace('\u0001', '|');

    private static bool IsFill(MessageSent sent) => Text(sent).Contains("|150=1|", StringComparison.Ordinal);

    private AuditReport Finds(Check check, string actor, long? row, string pattern)
    {
        var report = _doctor.Audit();
        Assert.True(
            report.Findings.Any(found => (found.Check, found.Actor, found.Row) == (check, actor, row ?? found.Row) && FileSystemName.MatchesSimpleExpression(pattern, found.What)),
            $"No {check} finding in {actor} row {row} is like '{pattern}':\n{string.Join('\n', report.Findings)}");
        return report;
    }
}
