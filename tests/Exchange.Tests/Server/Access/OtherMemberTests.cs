using Exchange.Tests.Actors.Sessions.DropCopy;
using static Exchange.Tests.Actors.Sessions.Fix.CrossTests;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.Access;

/// <summary>Member A knows every id of member B's orders, and gets nowhere with them.</summary>
public sealed class OtherMemberTests : DropCopyTest
{
    [Fact]
    public async Task Another_members_orders_cannot_be_asked_about_changed_or_cancelled()
    {
        var (a, b, trades, all) = await OpenWithCopiesAsync();
        var (atpA, atpB) = (await Venue.Atp("A-ATP").LogInAsync(), await Venue.Atp("B-ATP").LogInAsync());
        string order = (await b.AskAsync(Buy("11=theirs|38=100|44=10"), "150=0"))[37];
        long shown = (await atpB.AskAsync("add qty=70 price=9.99", "added ref=1 status=0x40")).Number("id");
        await b.AskAsync(Cross("571=cross"), "150=F");

        foreach (string id in new[] { "theirs", "B-FIX#theirs", order, $"{shown}", "cross" })
        {
            await a.AskAsync($"35=H|11={id}|37={order}|54=1|115=B-FIX", "20=3|37=0|39=8|103=5|44=");
            await a.AskAsync(Cancel($"11=c{id}|41={id}|37={order}|115=B-FIX"), "35=9|37=0|102=1");
            await a.AskAsync(Replace($"11=r{id}|41={id}|37={order}|38=1|44=10"), "35=9|37=0|102=1");
        }
        await a.AskAsync("35=q|11=all|530=7|115=B-FIX", "35=r|533=0");
        foreach (long id in new[] { 1, shown }.Distinct())
        {
            await atpA.AskAsync($"cancel ref={id}", $"cancelled ref={id} status=0x8D");
            await atpA.AskAsync($"modify ref={id} qty=1", $"modified ref={id} status=0x8D");
        }

        // A's drop copies have heard nothing of B, and B has heard nothing of A.
        await Venue.ExpectQuietAsync(a, b, trades, all);
        await ExpectQuietAsync(atpA, atpB);
        a.Send(Cancel("11=as-b|41=theirs|49=B-FIX"));
        while (await a.ReceiveAsync() is { } last)
            Assert.Contains(last[35], new[] { "3", "5" });
        await Venue.ExpectQuietAsync(b);
        Assert.Equal(["Buy 100 @ 10", "Buy 70 @ 9.99"], await Venue.BookAsync());
    }

    [Fact]
    public async Task The_same_ids_are_each_members_own_and_a_trade_tells_nothing_of_the_other_side()
    {
        var (a, b, trades, all) = await OpenWithCopiesAsync();
        string order = (await b.AskAsync(Buy("11=same|38=765432|111=5000|44=10|1=C:private|115=private"), "150=0"))[37];
        await b.AskAsync(Cross("571=same"), "150=F");

        await a.AskAsync(Sell("11=same|38=40|44=10"), "150=0", "150=2");
        await a.AskAsync(Cross("571=same"), "150=F");
        await trades.ExpectAsync("11=A-FIX#same|150=2", "35=AR|571=A-FIX#same");
        await all.ExpectAsync("150=0", "150=2", "35=AR");
        await Venue.ExpectQuietAsync(a, trades, all);
        Assert.All(
            a.Received.Concat(trades.Received).Concat(all.Received),
            message => Assert.DoesNotMatch($@"private|B-FIX|=B\||=765432\||{order}", message.ToString()));
    }
}
