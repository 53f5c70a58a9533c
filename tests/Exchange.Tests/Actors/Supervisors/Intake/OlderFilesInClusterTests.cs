using Exchange.Actors.Hosting;
using Exchange.Tests.Actors.Hosting.Clustering;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Supervisors.Intake;

[Collection(nameof(Alone))]
public sealed class OlderFilesInClusterTests
{
    [SkippableFact]
    public async Task A_books_node_that_starts_with_yesterdays_files_serves_the_venue_as_it_is_and_says_so()
    {
        await using var cluster = await TestCluster.CreateAsync();
        string file = cluster.Files["instruments.csv"], yesterdays = await File.ReadAllTextAsync(file);
        await cluster.StartAllAsync("gateway", "books");
        await File.AppendAllLinesAsync(file, [IntakeTest.Epsilon]);
        await cluster.StartAsync(2, "books");
        await cluster[0].Host.Client.RefreshDirectoryAsync();
        var a = await cluster.LogOnAsync("A-FIX", () => 0);
        await a.AskAsync(Buy("11=rests|55=EPSIp|38=10|44=20"), "150=0");

        await cluster.StopAsync(1);
        await File.WriteAllTextAsync(file, yesterdays);
        await cluster.StartAsync(1, "books");

        await cluster[0].Host.SettleAsync();
        await a.AskAsync(Replace("11=less|41=rests|55=EPSIp|38=5|44=20"), "150=5");
        string alerts = (await cluster.AdminAsync(0, "alerts", "--json")).Output;
        Assert.Matches($"\"older-files\".*\"instruments on {cluster.AddressOf(1)}\"", alerts);
        Assert.Equal(2, (await ExchangeCli.RunAsync("check", "--venue", cluster.Files.Path, "--db", cluster.Connection)).Exit);

        string code = cluster[1].Host.Intake.Held.Single().Answer.Code;
        Assert.Equal(0, (await cluster.AdminAsync(0, "confirm-files", code, "--reason", "Listed in error")).Exit);
        await a.ExpectAsync("150=4|11=less");
        await Wait.UntilAsync(() => !cluster[1].Host.Intake.Held.Any());
    }
}
