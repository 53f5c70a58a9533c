using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching;

[Trait(Tier.Name, Tier.Fast)]
public sealed class LadderTests
{
    /// <summary>The step shrinks several times with orders in the book, and the prices lie in one page, in a few or each in its own.</summary>
    [Theory]
    [InlineData(1, 50)]
    [InlineData(2, 1_000)]
    [InlineData(3, 1_000_000_000)]
    public void Orders_stay_in_price_and_time_order_whatever_their_prices(int seed, int spread)
    {
        var (random, book, model) = (new Random(seed), new RestingOrders(), new List<RestingOrder>());
        int[] steps = [1_000, 500, 200, 50, 1];
        for (int turn = 0; turn < 2_000; turn++)
        {
            if (random.Next(100) < model.Count)
            {
                int index = random.Next(model.Count);
                book.Remove(book.Find(model[index].Id));
                model.RemoveAt(index);
            }
            else
            {
                var price = new Price(random.NextInt64(1, spread) * steps[random.Next(1 + (turn / 400))]);
                model.Add(new RestingOrder { Id = new(turn + 1), Rank = turn, Side = (Side)random.Next(1, 3), Price = price });
                book.Add(model[^1]);
            }

            foreach (var side in Enum.GetValues<Side>())
            {
                RestingOrder[] expected = [.. model.Where(order => order.Side == side).OrderBy(order => side == Side.Buy ? -order.Price.Raw : order.Price.Raw)];
                Assert.True(expected.SequenceEqual(book.Slots(side).Select(slot => book[slot].Order)), $"turn {turn}");
                Assert.Equal(expected is [var best, ..] ? best.Price : null, book.Best(side));
            }
        }
    }
}
