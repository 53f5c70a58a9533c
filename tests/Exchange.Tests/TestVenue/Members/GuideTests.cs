using Exchange.Actors.MarketData;
using Exchange.Contracts.Amd;
using Exchange.Contracts.Atp;
using Exchange.Tests.Actors.MarketData;
using Exchange.Tests.Actors.Sessions.Atp;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.TestVenue.Members;

/// <summary>docs/connectivity.md.</summary>
public sealed class GuideTests : AtpTest
{
    [Fact]
    public void The_page_has_the_example_that_is_compiled_here()
    {
        string code = File.ReadAllText(Repo.PathOf("tests", "Exchange.Tests", "TestVenue", "Members", "Example.cs")).ReplaceLineEndings("\n");

        Assert.Contains(
            $"```csharp\nusing Exchange.Contracts;\n{code.Replace("namespace Exchange.Tests.TestVenue.Members;\n\n", "")}```",
            File.ReadAllText(Repo.PathOf("docs", "connectivity.md")).ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task The_example_finds_its_bid_beside_one_from_before_it_listened()
    {
        var address = FeedTap.FreeAddress();
        Venue.Feeds = new FeedAddresses(address);
        await Venue.StartAsync();
        await (await Venue.LogOnAsync("B-FIX")).AskAsync(FixText.Buy("11=b|38=30|44=10"), "150=0");
        await Venue.SettleAsync();
        using var timeout = new CancellationTokenSource(Wait.Limit);

        var best = await Example.BidAsync(
            new AtpClientOptions { Gateways = [Venue.Node.Atp], SenderId = "A-ATP", Password = "test-a" },
            new FeedClientOptions(address, Venue.Node.Replay, "A-REPLAY", "test-a"), Alpha, Px("10"), timeout.Token);

        Assert.Equal(new FeedLevel(Px("10"), 2, 130), best);
    }
}
