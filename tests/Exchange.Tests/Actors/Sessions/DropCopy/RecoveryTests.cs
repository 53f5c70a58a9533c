using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Node.BackOffice.Audit;
using Exchange.Tests.BackOffice.Audit;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.DropCopy;

/// <summary>The drop copy as a session: whatever happens to it, it gets each copy once.</summary>
public sealed class RecoveryTests : DropCopyTest
{
    [Fact]
    public async Task Copies_wait_for_a_client_that_is_away_through_a_crash()
    {
        var (a, b, trades, _) = await OpenWithCopiesAsync();
        await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0");
        await b.AskAsync(Sell("11=1|38=1|44=10"), "150=0", "150=2");
        var first = await trades.ExpectAsync("34=2|14=1");
        await trades.DropAsync();
        await b.AskAsync(Sell("11=2|38=1|44=10"), "150=0", "150=2");

        await Venue.CrashAsync();
        await b.LogOnAgainAsync();
        await b.AskAsync(Sell("11=3|38=1|44=10"), "150=0", "150=2");
        await Venue.SettleAsync();

        await trades.LogOnAgainAsync("35=A|34=5");
        Assert.Equal(first.Content, (await trades.AskAsync("35=2|7=2|16=4", "43=Y")).Content);
        await trades.ExpectAsync("43=Y|34=3|14=2", "43=Y|34=4|14=3");
        await Venue.ExpectQuietAsync(trades);
    }

    [Fact]
    public async Task It_outlives_its_members_kill_and_shows_the_cancels()
    {
        var (a, _, _, all) = await OpenWithCopiesAsync();
        await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0");

        await Venue.DoAsync(new SetBar("A", false, Bar.Killed));

        await all.ExpectAsync("150=0", "11=A-FIX#a|150=4");
        await all.LogOutAsync();
        await all.LogOnAgainAsync();
    }

    [Fact]
    public async Task An_application_message_gets_a_logout_and_is_not_acted_on()
    {
        var (_, _, trades, _) = await OpenWithCopiesAsync();

        await trades.AskAsync(Buy("11=a|38=100|44=10"), "35=5|58=*no application messages");
        await trades.ExpectClosedAsync();

        await trades.LogOnAgainAsync();
        await Venue.ExpectQuietAsync(trades);
        Assert.Empty(await Venue.BookAsync());
    }

    [Fact]
    public async Task A_drop_copy_starts_when_it_is_admitted_and_a_member_without_one_sends_no_copies()
    {
        var (a, b, _, _) = await OpenWithCopiesAsync();
        await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0");
        await b.AskAsync(Sell("11=1|38=1|44=10"), "150=0", "150=2");
        Assert.All(Venue.Journal<MessageBatch>(Venue.ActorOf("B-FIX")), messageBatch => Assert.NotEqual(ActorKind.Session, messageBatch.To.Kind));

        await Venue.Append("sessions.csv", "B-DROP,B,drop-copy,test-b,,,").RestartAsync();
        await Venue.SettleAsync();
        b = await Venue.LogOnAsync("B-FIX", "141=Y");
        await b.AskAsync(Sell("11=2|38=1|44=10"), "150=0", "150=2");

        await Venue.LogOnAndCatchUpAsync("B-DROP", "11=B-FIX#2|150=2");
    }

    [Fact]
    public async Task Case16_a_drop_copy_that_stops_reading_is_cut_off_and_holds_nobody_up()
    {
        Venue.Config = "exchange.gateway.max-backlog = 1MiB";
        await Venue.StartAsync();
        var (a, stalled) = (await Venue.Atp("A-ATP").LogInAsync(), await Venue.LogOnAsync("A-ALL"));

        int orders = 0;
        do
        {
            Assert.InRange(orders, 0, 200_000);
            a.Send(Enumerable.Repeat("add tif=3", 500));
            for (int end = orders + 500; orders < end; orders++)
                await a.ExpectAsync("added");
            await Venue.SettleAsync();
        }
        while ((await Venue.Node.Host.AskAsync<ConnectionChanged>(Venue.ActorOf("A-ALL"), new GetConnection())).IsConnected);

        await stalled.LogOnAgainAsync($"35=A|34={2 * orders + 2}");
        stalled.Send("35=2|7=2|16=0");
        for (int order = 1; order <= orders; order++)
            await stalled.ExpectAsync($"43=Y|11=A-ATP#{order}|150=0", $"43=Y|11=A-ATP#{order}|150=4");
    }

    [Fact]
    public async Task The_audit_finds_a_copy_that_was_lost_doubled_or_changed()
    {
        var (a, b, trades, _) = await OpenWithCopiesAsync();
        await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0");
        await b.AskAsync(Sell("11=b|38=1|44=10"), "150=0", "150=2");
        await trades.ExpectAsync("150=1");
        var (trader, copy) = (Venue.ActorOf("A-FIX").ToString(), Venue.ActorOf("A-DROP"));
        await Venue.CrashAsync();

        Finds(Check.Copies, "no true copy of Filled", doctor => doctor.Replace<MessageBatch>(trader, _ => [], messageBatch => messageBatch.To == copy));
        Finds(Check.Copies, "that was not due", doctor => doctor.Replace<MessageBatch>(trader, messageBatch => [messageBatch, messageBatch with { First = 2 }], messageBatch => messageBatch.To == copy));
        Finds(Check.Reports, "no FIX message reports Filled", doctor => doctor.Replace<MessageSent>($"{copy}", _ => [], sent => !sent.Message.IsEmpty));
        Finds(Check.Reports, "did not happen", doctor => doctor.Replace<MessageSent>($"{copy}", sent => [sent, sent], sent => !sent.Message.IsEmpty));
        Finds(Check.Copies, "no true copy of Filled", doctor =>
        {
            var real = Records.Read(doctor.All<MessageBatch>(trader).Single(messageBatch => messageBatch.To == copy).Messages).Cast<Copied>().Single();
            doctor.Forge(real, real with { Event = (Traded)real.Event with { Quantity = new Quantity(2) } });
        });
    }

    private void Finds(Check check, string what, Action<Doctor> tamper)
    {
        using var doctor = new Doctor(Venue.Files["data-0"]);
        tamper(doctor);
        Assert.Contains(doctor.Audit().Findings, found => found.Check == check && found.What.Contains(what, StringComparison.Ordinal));
    }
}
