using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Exchange.Actors.Matching;
using Exchange.Node.TestVenue.Replay;
using Exchange.Tests.Actors.Matching;

namespace Exchange.Tests.TestVenue.Replay;

/// <summary>A real day of Nasdaq order flow, as reconstructed by LOBSTER.</summary>
public class RecordedDayTests
{
    private static LobsterDay _day;

    private static JsonNode Expected => JsonNode.Parse(File.ReadAllText(Repo.Shared("flow", "expected.json")));

    private static LobsterDay Day => _day ??= LobsterDay.Load(FileOf("message"), FileOf("orderbook"));

    [SkippableFact]
    public void The_recipe_gives_the_reference_commands()
    {
        using var reference = new StreamReader(new GZipStream(File.OpenRead(FileOf("commands")), CompressionMode.Decompress));

        Assert.Equal(reference.ReadToEnd(), string.Concat(Day.Commands.Select(command => FlowText.Line(command) + "\n")));
    }

    [SkippableFact]
    public void The_book_alone_gives_the_expected_figures()
    {
        var book = BookFor("FLOWp");
        var (fills, tops, resting) = (new List<FlowFill>(), new List<FlowTop>(), new List<int>());
        var (unknown, fillsByNewOrders) = (0, 0);
        var commands = Day.Commands.ToLookup(command => command.Row);
        for (int row = 1; row <= Day.Rows; row++)
        {
            foreach (var command in commands[row])
            {
                object[] events = book.Run(new Step(default, Request(command)));
                var trades = events.OfType<Traded>().ToList();
                fills.AddRange(trades.Select(trade => new FlowFill(command.Id, trade.OrderOn(command.Side.Opposite()).Raw, trade.Price, trade.Quantity)));
                fillsByNewOrders += command.Action == FlowAction.New ? trades.Count : 0;
                unknown += events.Count(e => e is Refused { Reason: RejectReason.UnknownOrder });
                Assert.DoesNotContain(events, e => e is Rejected or Refused { Reason: not RejectReason.UnknownOrder });
            }
            tops.Add(new FlowTop(Top(book.Book, Side.Sell), Top(book.Book, Side.Buy)));
            resting.Add(book.Book.Count);
        }

        var score = ReplayScore.Of(Day, fills);
        var actual = new JsonObject
        {
            ["rows"] = Day.Rows,
            ["commands"] = Day.Commands.Count,
            ["commands_by_action"] = new JsonObject(Day.Commands.CountBy(command => command.Action.ToString()[..1]).OrderBy(count => count.Key)
                .Select(count => KeyValuePair.Create(count.Key, (JsonNode)count.Value))),
            ["executions_recorded"] = score.ExecutionsRecorded,
            ["executions_reproduced"] = score.ExecutionsReproduced,
            ["rejected_unknown_order"] = unknown,
            ["fills"] = score.Fills,
            ["fills_by_new_orders"] = fillsByNewOrders,
            ["shares_traded"] = score.Shares,
            ["top_rows_matching"] = tops.Where((top, i) => top == Day.Tops[i]).Count(),
            ["top_rows_matching_prices"] = tops.Where((top, i) => top.Ask.Price == Day.Tops[i].Ask.Price && top.Bid.Price == Day.Tops[i].Bid.Price).Count(),
            ["peak_resting_orders"] = resting.Max(),
            ["final_resting_orders"] = resting[^1],
            ["fills_sha256"] = score.FillsSha256,
            ["tops_sha256"] = Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(string.Concat(tops.Select(Line))))),
            ["execution_rows_not_reproduced"] = new JsonArray([.. score.RowsNotReproduced.Select(row => (JsonNode)row)]),
        };
        var expected = Expected.AsObject();
        expected.Remove("files");
        Assert.Equal(expected.ToJsonString(), actual.ToJsonString());
    }

    private static string FileOf(string kind) => Repo.Shared("flow", (string)Expected["files"][kind]);

    private static string Line(FlowTop top) => $"{LobsterRows.Format(top.Ask.Price)},{top.Ask.Shares},{LobsterRows.Format(top.Bid.Price)},{top.Bid.Shares}\n";

    private static FlowLevel Top(ContinuousBook book, Side side) =>
        book.Best(side) is { } best ? new FlowLevel(best, book.Orders(side).TakeWhile(order => order.Price == best).Sum(order => order.Shown.Raw)) : default;

    private static object Request(FlowCommand command)
    {
        var (id, stamp) = (new OrderId(command.Id), new MemberStamp(new MemberId(1), MemberRules.None, Member.DefaultConsiderationLimit));
        return command.Action switch
        {
            FlowAction.New => new NewOrder(id, stamp, new OrderTerms(command.Side, command.Size, command.Price)),
            FlowAction.Ioc => new NewOrder(id, stamp, new OrderTerms(command.Side, command.Size, command.Price, TimeInForce: TimeInForce.Ioc)),
            FlowAction.Reduce => new AmendOrder(id, new RequestId(command.Row), stamp, Day.TotalAfter(command)),
            _ => new CancelOrder(id, new RequestId(command.Row)),
        };
    }

    private static FastBook BookFor(string symbol)
    {
        string[][] rows = [.. File.ReadLines(Repo.PathOf("tests", "venue", "instruments.csv")).Select(line => line.Split(','))];
        var field = rows[0].Zip(rows.Single(row => row.Contains(symbol))).ToDictionary();
        Assert.True(Percent.TryParse(field["collar"], out var collar));
        Assert.True(Percent.TryParse(field["passive_collar"], out var passiveCollar));
        var rules = new BookRules(TickTables.Find(field["tick_name"]), collar, passiveCollar, CurrencyRate.Find([], field["currency"]).Value);
        var book = new FastBook(new Market(rules, Price.Parse(field["reference_price"]), new TradingHours(default, Timestamp.Never)));
        book.Ids.Add(new IdBlock(1, int.MaxValue));
        return book;
    }
}
