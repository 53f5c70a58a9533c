using System.Net;
using Exchange.Actors.Sessions;

namespace Exchange.Tests.Server.Admin;

public class SourceAddressTests : AdminTest
{
    [Theory]
    [InlineData("192.0.2.7", "192.0.2.7", true)]
    [InlineData("192.0.2.7", "192.0.2.8", false)]
    [InlineData("192.0.2.7  198.51.100.0/24", "::ffff:198.51.100.255", true)]
    [InlineData("198.51.100.0/25", "198.51.100.128", false)]
    [InlineData("2001:db8::/32", "2001:db8::1", true)]
    [InlineData("2001:db8::/32", "192.0.2.7", false)]
    public void An_address_must_be_in_one_of_the_blocks(string list, string address, bool allowed) =>
        Assert.Equal((true, allowed), (SourceAddresses.IsWellFormed(list), SourceAddresses.Allow(list, IPAddress.Parse(address))));

    [Fact]
    public void What_looks_like_a_slip_is_not_guessed_at() => Assert.DoesNotContain(
        ["192.2", "192.0.2.010", "192.0.2.7/24", "192.0.2.0/33", "192.0.2.7,192.0.2.8", "192.0.2.7:80", "[::1]:80", "example", "/8"], SourceAddresses.IsWellFormed);

    [Fact]
    public async Task A_logon_from_elsewhere_gets_no_reply_on_either_port()
    {
        await Venue.StartAsync();
        await DoAsync("change-session A-FIX allowed_addresses=192.0.2.0/24");
        await DoAsync("change-session A-ATP allowed_addresses=192.0.2.7");
        await DoAsync("change-session B-ATP allowed_addresses=127.0.0.0/8");
        await Venue.RestartAsync();

        var (fix, atp) = (Venue.Connect("A-FIX"), Venue.Atp("A-ATP").Connect());
        fix.Send(fix.Logon());
        atp.Send(atp.Login());
        await fix.ExpectClosedAsync();
        await atp.ExpectEndAsync();
        await Venue.Atp("B-ATP").LogInAsync();
    }
}
