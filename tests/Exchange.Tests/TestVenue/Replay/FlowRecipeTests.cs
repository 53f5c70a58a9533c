using System.Security.Cryptography;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Tests.TestVenue.Replay;

/// <summary>Each row is "type,id,size,price,side", and may be followed by its orderbook row. Without one, the view is not full.</summary>
[Trait(Tier.Name, Tier.Fast)]
public class FlowRecipeTests
{
    private const string Empty = "9999999999,0,-9999999999,0";

    [Fact]
    public void Each_visible_message_is_one_command_and_the_others_are_none()
    {
        var day = Day("1,7,100,5000,1", "2,7,30,5000,1", "4,7,20,5000,1", "5,0,10,5050,-1", "6,-1,900,5000,-1", "7,0,0,-1,-1", "3,7,50,5000,1");

        Assert.Equal(["1,N,7,1,5000,100", "2,R,7,1,5000,30", "3,I,1000000003,-1,5000,20", "7,C,7,1,5000,0"], Lines(day));
        Assert.Equal([new FlowFill(1_000_000_003, 7, Price.Parse("0.5"), new Quantity(20))], day.Executions);
        Assert.Equal(7, day.Rows);
    }

    [Fact]
    public void The_total_after_a_reduction_includes_fills_and_stops_at_zero()
    {
        var day = Day("1,7,100,5000,1", "4,7,20,5000,1", "2,7,30,5000,1", "2,7,10,5000,1", "2,7,99,5000,1");

        Assert.Equal([70u, 60u, 0u], day.Commands.Where(command => command.Action == FlowAction.Reduce).Select(reduce => day.TotalAfter(reduce).Shares));
    }

    [Fact]
    public void An_unseen_order_is_the_sum_of_its_rows_and_enters_before_the_first_higher_id()
    {
        var day = Day("1,10,1,5000,1", "1,30,1,5000,1", "1,15,1,5000,1", "2,20,5,6000,-1", "4,20,7,6000,-1", "3,20,9,6000,-1");

        Assert.Equal(["1,N,10,1,5000,1", "2,N,20,-1,6000,21", "2,N,30,1,5000,1", "3,N,15,1,5000,1"], Lines(day).Take(4));
    }

    [Fact]
    public void An_unseen_order_enters_before_its_own_first_row_at_the_latest()
    {
        var day = Day("1,10,1,5000,1", "3,20,5,6000,-1", "1,30,1,5000,1", "3,40,6,6000,-1");

        Assert.Equal(["1,N,10,1,5000,1", "2,N,20,-1,6000,5", "2,C,20,-1,6000,0", "3,N,30,1,5000,1", "4,N,40,-1,6000,6", "4,C,40,-1,6000,0"], Lines(day));
    }

    [Fact]
    public void Orders_older_than_the_first_submission_enter_at_row_one_in_ascending_id()
    {
        var day = Day("5,0,1,5500,1", "1,10,1,5000,1", "3,4,5,6000,-1", "3,2,6,4000,1");

        Assert.Equal(["1,N,2,1,4000,6", "1,N,4,-1,6000,5", "2,N,10,1,5000,1", "3,C,4,-1,6000,0", "4,C,2,1,4000,0"], Lines(day));
    }

    [Fact]
    public void Orders_left_open_are_cancelled_in_ascending_id_once_strictly_beyond_the_deepest_level()
    {
        var day = Day(
            $"1,2,10,4000,1 9999999999,0,4000,10,{Empty}",
            $"1,1,10,7000,-1 7000,10,4000,10,{Empty}",
            "5,0,1,5500,1 6000,1,5000,1,7000,10,4000,10",
            "5,0,1,5500,1 6000,1,5000,1,6900,1,4100,1",
            "5,0,1,5500,1 6000,1,5000,1,6900,1,4100,1");

        Assert.Equal(["1,N,2,1,4000,10", "2,N,1,-1,7000,10", "4,C,1,-1,7000,0", "4,C,2,1,4000,0"], Lines(day));
        Assert.Equal(new FlowTop(Ask: default, new FlowLevel(Price.Parse("0.4"), 10)), day.Tops[0]);
    }

    [Fact]
    public void An_order_out_of_view_stays_until_its_last_row_and_is_cancelled_only_if_shares_remain()
    {
        const string Away = "6000,1,5000,1";
        var day = Day(
            $"1,1,10,4000,1 {Away}", $"1,2,10,4000,1 {Away}", $"1,3,10,4000,1 {Away}",
            $"4,1,10,4000,1 {Away}", $"3,2,4,4000,1 {Away}", $"2,3,4,4000,1 {Away}");

        Assert.Equal(["4,I,1000000004,-1,4000,10", "5,C,2,1,4000,0", "6,R,3,1,4000,4", "6,C,3,1,4000,0"], Lines(day).Skip(3));
    }

    [Fact]
    public void An_execution_is_reproduced_only_by_one_fill_of_the_recorded_order_price_and_size()
    {
        var day = Day([.. Enumerable.Repeat("4,7,10,5000,1", 6)]);
        FlowFill[] fills = [Fill(1, 7, "0.5", 10), Fill(2, 8, "0.5", 10), Fill(3, 7, "0.51", 10), Fill(4, 7, "0.5", 9), Fill(5, 7, "0.5", 10), Fill(5, 8, "0.5", 1)];

        var score = ReplayScore.Of(day, fills);

        Assert.Equal((6, 50, 6, 1), (score.Fills, score.Shares, score.ExecutionsRecorded, score.ExecutionsReproduced));
        Assert.Equal([2, 3, 4, 5, 6], score.RowsNotReproduced);
    }

    [Fact]
    public void The_digest_is_of_one_line_for_each_fill()
    {
        var score = ReplayScore.Of(Day("4,7,10,5000,1"), [Fill(1, 7, "0.5", 10), Fill(2, 8, "570.01", 3)]);

        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData("1000000001,7,5000,10\n1000000002,8,5700100,3\n"u8)), score.FillsSha256);
    }

    private static FlowFill Fill(int row, long resting, string price, uint shares) => new(LobsterDay.IocIdOf(row), resting, Price.Parse(price), new Quantity(shares));

    private static IEnumerable<string> Lines(LobsterDay day) => day.Commands.Select(FlowText.Line);

    private static LobsterDay Day(params string[] rows)
    {
        using var folder = new TempFolder();
        string[][] parts = [.. rows.Select(row => row.Split(' '))];
        return LobsterDay.Load(
            folder.Write("message", string.Concat(parts.Select(row => $"34200.5,{row[0]}\n"))),
            folder.Write("orderbook", string.Concat(parts.Select(row => $"{row.ElementAtOrDefault(1) ?? Empty}\n"))));
    }
}
