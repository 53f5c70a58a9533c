using System.Net;
using Exchange.Node.Server.Access;

namespace Exchange.Tests.Server.Access;

[Trait(Tier.Name, Tier.Fast)]
public sealed class ConnectionLimiterTests
{
    [Fact]
    public void The_oldest_stranger_of_the_source_with_the_most_gives_way_and_a_kept_place_never_does()
    {
        var room = new ConnectionLimiter(4);
        List<ConnectionLimiter.Place> places = [Enter(room, "10.0.0.1"), Enter(room, "10.0.0.2"), Enter(room, "10.0.0.3"), Enter(room, "10.0.0.3")];
        int[] Evicted() => [.. places.Index().Where(each => each.Item.Evicted.IsCancellationRequested).Select(each => each.Index)];
        places[0].Keep();

        places.Add(Enter(room, "10.0.0.4"));
        Assert.Equal([2], Evicted());
        places.Add(Enter(room, "10.0.0.5"));
        Assert.Equal([1, 2], Evicted());

        places.ForEach(place => place.Keep());
        places[1].Dispose();
        Assert.Null(room.TryEnter(IPAddress.Loopback, out string refusal));
        Assert.Equal("there are 4 already", refusal);
        places[0].Dispose();
        places[0].Dispose();
        Enter(room, "10.0.0.6").Keep();
        Assert.Null(Enter(room, "10.0.0.6"));
    }

    [Fact]
    public void A_party_keeps_no_more_than_its_share_and_gets_back_what_it_leaves()
    {
        var room = new ConnectionLimiter(2);
        var (first, second) = (Enter(room), Enter(room));
        first.Keep("viewer", 1);
        second.Keep("viewer", 1);

        var third = Enter(room);
        Assert.Equal((false, true), (first.Evicted.IsCancellationRequested, second.Evicted.IsCancellationRequested));
        first.Dispose();
        third.Keep("viewer", 1);
        Enter(room).Keep();
        Assert.Null(Enter(room));
    }

    [Theory]
    [InlineData("10.0.0.1", "10.0.0.1", false)]
    [InlineData("10.0.0.1", "::ffff:10.0.0.1", false)]
    [InlineData("::ffff:10.0.0.1", "::ffff:10.0.0.2", true)]
    [InlineData("2001:db8::1", "2001:db8::ffff:2", false)]
    [InlineData("2001:db8::1", "2001:db8:0:1::1", true)]
    public void Strangers_are_counted_for_a_subscriber_whichever_of_its_addresses_it_uses(string first, string second, bool hasRoom)
    {
        var room = new ConnectionLimiter(10, mostStrangersPerSource: 1);
        var place = Enter(room, first);

        Assert.Equal(hasRoom, Enter(room, second) is not null);
        place.Keep();
        Assert.NotNull(Enter(room, first));
        place.Dispose();
        Assert.Null(Enter(room, first));
    }

    private static ConnectionLimiter.Place Enter(ConnectionLimiter room, string address = "10.0.0.1") => room.TryEnter(IPAddress.Parse(address), out _);
}
