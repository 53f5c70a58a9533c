using System.Net;
using Exchange.Node.Server.Access;

namespace Exchange.Tests.Server.Access;

[Trait(Tier.Name, Tier.Fast)]
public sealed class ConnectionLimiterTests
{
    [Fact]
    public void The_oldest_stranger_of_the_source_with_the_most_gives_way_and_a_kept_place_never_does()
    {
        var limiter = new ConnectionLimiter(4);
        List<ConnectionLimiter.Slot> slots = [Enter(limiter, "10.0.0.1"), Enter(limiter, "10.0.0.2"), Enter(limiter, "10.0.0.3"), Enter(limiter, "10.0.0.3")];
        int[] Evicted() => [.. slots.Index().Where(each => each.Item.Evicted.IsCancellationRequested).Select(each => each.Index)];
        slots[0].Protect();

        slots.Add(Enter(limiter, "10.0.0.4"));
        Assert.Equal([2], Evicted());
        slots.Add(Enter(limiter, "10.0.0.5"));
        Assert.Equal([1, 2], Evicted());

        slots.ForEach(slot => slot.Protect());
        slots[1].Dispose();
        Assert.Null(limiter.TryEnter(IPAddress.Loopback, out string refusal));
        Assert.Equal("there are 4 already", refusal);
        slots[0].Dispose();
        slots[0].Dispose();
        Enter(limiter, "10.0.0.6").Protect();
        Assert.Null(Enter(limiter, "10.0.0.6"));
    }

    [Fact]
    public void A_party_keeps_no_more_than_its_share_and_gets_back_what_it_leaves()
    {
        var limiter = new ConnectionLimiter(2);
        var (first, second) = (Enter(limiter), Enter(limiter));
        first.Protect("viewer", 1);
        second.Protect("viewer", 1);

        var third = Enter(limiter);
        Assert.Equal((false, true), (first.Evicted.IsCancellationRequested, second.Evicted.IsCancellationRequested));
        first.Dispose();
        third.Protect("viewer", 1);
        Enter(limiter).Protect();
        Assert.Null(Enter(limiter));
    }

    [Theory]
    [InlineData("10.0.0.1", "10.0.0.1", false)]
    [InlineData("10.0.0.1", "::ffff:10.0.0.1", false)]
    [InlineData("::ffff:10.0.0.1", "::ffff:10.0.0.2", true)]
    [InlineData("2001:db8::1", "2001:db8::ffff:2", false)]
    [InlineData("2001:db8::1", "2001:db8:0:1::1", true)]
    public void Strangers_are_counted_for_a_subscriber_whichever_of_its_addresses_it_uses(string first, string second, bool hasRoom)
    {
        var limiter = new ConnectionLimiter(10, maxAnonymousPerSource: 1);
        var slot = Enter(limiter, first);

        Assert.Equal(hasRoom, Enter(limiter, second) is not null);
        slot.Protect();
        Assert.NotNull(Enter(limiter, first));
        slot.Dispose();
        Assert.Null(Enter(limiter, first));
    }

    private static ConnectionLimiter.Slot Enter(ConnectionLimiter limiter, string address = "10.0.0.1") => limiter.TryEnter(IPAddress.Parse(address), out _);
}
