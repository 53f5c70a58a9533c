using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Exchange.Actors.Hosting;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.Telemetry;

public sealed class MetricsTests : WatchedTest
{
    [Fact]
    public async Task A_viewer_reads_counts_that_match_the_flow_and_the_journal_and_outlive_a_sessions_restart()
    {
        Venue.Files.Write("tokens.csv", "name,role,token\nscraper,viewer,scraper-0123456789abcdef\nfeed,price-feed,feed-0123456789abcdef0123");
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=1|38=100|44=10"), "150=0");
        await a.AskAsync(Buy("11=2|38=100|44=20"), "150=8");
        await a.AskAsync(Buy("11=3|55=NONE|38=100|44=10"), "150=8");
        await a.AskAsync(Replace("11=4|41=1|38=90|44=10"), "150=5");
        await b.AskAsync(Sell("11=1|38=10|44=10"), "150=0", "150=2");
        await Venue.SettleAsync();

        var seen = await ScrapeAsync("scraper-0123456789abcdef");
        (string Name, double Value)[] expected =
        [
            ("requests_total", 5), ("trades_total", 1), ("rejects_total{reason=\"collar\"}", 1), ("rejects_total{reason=\"declined\"}", 1),
            ("answer_seconds_count", 3), ("sessions_connected", 2), ("open_orders", 1), ("unanswered_requests", 0), ("undelivered_bytes", 0),
            ("journal_failures_total", 0), ("journal_write_seconds_count", seen["exchange_journal_rows_total"]), ("cluster_members{state=\"up\"}", 1), ("ready", 1),
        ];
        Assert.Equal(expected, expected.Select(each => (each.Name, seen[$"exchange_{each.Name}"])));
        Assert.All(["answer_seconds_sum", "journal_write_seconds_sum", "feed_messages_total"], name => Assert.True(seen[$"exchange_{name}"] > 0, name));
        var rows = Venue.Node.Host.LocalActors.All.SelectMany(actor => Venue.Node.Host.Database.Rows(actor.Key, 1)).ToArray();
        Assert.Equal((rows.Length, rows.Sum(row => row.Row.Length)), (seen["exchange_journal_rows_total"], seen["exchange_journal_bytes_total"]));
        Assert.DoesNotContain(seen.Keys, name => name.Contains("ALPH", StringComparison.Ordinal) || name.Contains("FIX", StringComparison.Ordinal));
        AssertError(await HttpAsync("metrics", token: ""), HttpStatusCode.Unauthorized, "needs a token");
        AssertError(await HttpAsync("metrics", token: "feed-0123456789abcdef0123"), HttpStatusCode.Forbidden, "may only give prices");

        await Venue.Node.Host.CrashAsync(Venue.ActorOf("B-FIX"));
        await b.ExpectClosedAsync();
        await b.LogOnAgainAsync();
        await b.AskAsync(Sell("11=2|38=10|44=10"), "150=0", "150=2");
        await Venue.SettleAsync();
        seen = await ScrapeAsync();
        Assert.Equal((6, 2, 4), (seen["exchange_requests_total"], seen["exchange_trades_total"], seen["exchange_answer_seconds_count"]));
    }

    [Fact]
    public async Task Orders_that_come_while_one_is_timed_are_weighed_with_it_and_an_active_alert_is_counted()
    {
        var (a, _) = await OpenAsync();

        a.Send(Enumerable.Range(0, 200).Select(id => Buy($"11={id}|38=1|44=20")));
        await a.ExpectAsync([.. Enumerable.Repeat("150=8", 200)]);
        await AlertsAsync("collar-rejects warning A-FIX 200 true");

        var seen = await ScrapeAsync();
        Assert.Equal((200, 1), (seen["exchange_answer_seconds_count"], seen["exchange_alerts_active{kind=\"collar-rejects\",severity=\"warning\"}"]));
    }

    [Fact]
    public async Task What_a_member_leaves_unread_is_a_backlog_until_it_has_gone()
    {
        var (a, _) = await OpenAsync();
        async Task<double> BacklogAsync() => (await ScrapeAsync())["exchange_socket_backlog_max_bytes"];

        await Wait.UntilAsync(async () =>
        {
            a.Send(Enumerable.Repeat($"35=1|112={new string('x', 2_000)}", 100));
            return await BacklogAsync() > 1_000_000;
        });
        a.Dispose();

        await Wait.UntilAsync(async () => await BacklogAsync() == 0);
        Assert.Equal(0, (await ScrapeAsync())["exchange_socket_backlog_bytes"]);
    }

    [Fact]
    public async Task Every_metric_and_label_of_the_dashboard_is_exposed_and_the_manual_has_every_metric()
    {
        await Venue.StartAsync();
        string[] exposed = [.. (await ScrapeAsync()).Keys];
        var panels = JsonElement.Parse(File.ReadAllText(Repo.PathOf("deploy", "grafana-dashboard.json"))).GetProperty("panels").EnumerateArray();

        Assert.All(panels.SelectMany(panel => panel.GetProperty("targets").EnumerateArray()).Select(target => target.GetProperty("expr").GetString()), query =>
        {
            string metric = Assert.Single(Regex.Matches(query, @"(\w+)\{")).Groups[1].Value;
            var labels = Regex.Matches(query, @"(?<=by \()(?!instance)\w+|\b(?!job)\w+=""[^""]*""").Select(label => label.Value);
            Assert.Contains(exposed, series => series.Split('{')[0] == metric && labels.All(series.Contains));
        });
        Assert.Contains("job_name: exchange\n", File.ReadAllText(Repo.PathOf("deploy", "prometheus.yml")).ReplaceLineEndings("\n"));
        Assert.All(
            exposed.Where(series => series.StartsWith("exchange_", StringComparison.Ordinal))
                .Select(series => Regex.Replace(series, @"^exchange_|(_bucket)?\{.*|_sum$|_count$", "")),
            name => Assert.Contains($"`{name}`", File.ReadAllText(Repo.PathOf("docs", "monitoring.md"))));
    }

    private async Task<Dictionary<string, double>> ScrapeAsync(string token = null)
    {
        using var http = Loopback.Http();
        http.DefaultRequestHeaders.Authorization = new("Bearer", token ?? Venue.Node.OperatorToken);
        return (await http.GetStringAsync(new Uri(Venue.Node.Http, "metrics"))).Split('\n').Where(line => line is [not '#', ..]).Select(line => line.Split(' '))
            .ToDictionary(parts => parts[0], parts => double.Parse(parts[1], CultureInfo.InvariantCulture));
    }
}
