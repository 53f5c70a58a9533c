using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching;

/// <summary>What must hold after every step of random trading. A failure's seed replays it.</summary>
[Trait(Tier.Name, Tier.Fast)]
public class BookPropertyTests
{
    private const int SeedCount = 15;

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, SeedCount)];

    [Theory, MemberData(nameof(Seeds))]
    public void Events_and_book_are_those_of_the_naive_book(int seed)
    {
        var days = new RandomDays(seed);
        var (fast, naive) = (days.Leader, new NaiveBook(days.FirstMarket));
        foreach (var step in days.Steps())
        {
            Same(naive.Run(step), fast.Run(step), step);

            var orders = naive.Orders();
            Same(orders, fast.Orders(), step);
            Assert.Equal(orders.Length, fast.Book.Count);
            Assert.Equal(naive.NextDeadline.Raw, fast.Book.NextDeadline.Raw);
            foreach (var side in new[] { Side.Buy, Side.Sell })
                Assert.Equal(orders.Where(order => order.Side == side).Select(order => (long?)order.Price.Raw).FirstOrDefault(), fast.Book.Best(side)?.Raw);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Every_accepted_share_is_traded_cancelled_or_still_resting(int seed)
    {
        var days = new RandomDays(seed);
        var open = new Dictionary<OrderId, long>();
        var totals = new Dictionary<OrderId, long>();
        foreach (var step in days.Steps())
        {
            foreach (object e in days.Leader.Run(step))
            {
                switch (e)
                {
                    case Accepted accepted:
                        open[accepted.Id] = totals[accepted.Id] = ((NewOrder)step.Command).Terms.Quantity.Raw;
                        break;
                    case Amended amended:
                        Take(amended.Id, totals[amended.Id] - amended.Quantity.Raw);
                        totals[amended.Id] = amended.Quantity.Raw;
                        break;
                    case Traded trade:
                        Assert.False(trade.Quantity.IsZero);
                        Take(trade.Buy, trade.Quantity.Raw);
                        Take(trade.Sell, trade.Quantity.Raw);
                        break;
                    case Cancelled cancelled:
                        Take(cancelled.Id, cancelled.Quantity.Raw);
                        break;
                }
            }
            var resting = days.Leader.Orders();
            Assert.Equal(open.Count, resting.Length);
            Assert.DoesNotContain(resting, order => order.Leaves.Raw != open[order.Id] || order.Shown.IsZero || order.Shown > order.Leaves);
        }

        void Take(OrderId id, long shares)
        {
            if ((open[id] -= shares) == 0)
                open.Remove(id);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_book_is_never_crossed_and_no_trade_is_outside_the_collar(int seed)
    {
        var days = new RandomDays(seed);
        var book = days.Leader.Book;
        foreach (var step in days.Steps())
        {
            var trades = days.Leader.Run(step).OfType<Traded>();

            Assert.False(book.Best(Side.Buy) >= book.Best(Side.Sell));
            Assert.DoesNotContain(trades, trade => !book.Checks.Collar.Contains(trade.Price));
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Public_ids_never_repeat_in_a_day_and_no_step_takes_more_than_the_book_asked_for(int seed)
    {
        var days = new RandomDays(seed);
        var usedToday = new HashSet<uint>();
        foreach (var step in days.Steps())
        {
            if (step.Command is ReturnIds)
                usedToday.Clear();
            var (needed, available) = (days.Leader.Book.IdsNeeded, days.Leader.Ids.Available);
            var book = days.Leader.Book;
            var held = book.Orders(Side.Buy).Concat(book.Orders(Side.Sell)).ToDictionary(order => order.Id, order => order.PublicId);

            var events = days.Leader.Run(step).ToLookup(e => e is Rested rested && held.ContainsKey(rested.Order.Id));
            uint[] ids = [.. events[false].Select(IdGivenOut).OfType<uint>()];

            Assert.All(events[true].Cast<Rested>(), amended => Assert.Equal(held[amended.Order.Id], amended.Order.PublicId));
            Assert.DoesNotContain(ids, id => !usedToday.Add(id));
            Assert.InRange(ids.Length, 0, needed);
            if (step.Command is not (IdBlock or ReturnIds))
                Assert.Equal(available - ids.Length, days.Leader.Ids.Available);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_book_recovered_from_events_alone_has_the_same_state_and_future(int seed)
    {
        // The followers take over one after another, the later ones with several nights behind them.
        var days = new RandomDays(seed);
        var followers = Enumerable.Range(1, 5)
            .Select(n => new Follower(new FastBook(days.FirstMarket), TakesOverAt: 400 * n + seed, LeavesAt: 400 * n + 500)).ToList();
        foreach (var (number, step) in days.Steps().Index())
            RunWithFollowers(days.Leader, followers, number, step);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_book_recovered_from_a_snapshot_and_later_events_has_the_same_state_and_future(int seed)
    {
        var days = new RandomDays(seed);
        var random = new Random(seed);
        var followers = new List<Follower>();
        foreach (var (number, step) in days.Steps().Index())
        {
            // Also while the orders still carry yesterday's public ids, which today's lease holds again.
            if (number % 97 == 0 || step.Command is RoundOrders or RenumberOrders)
                followers.Add(new Follower(days.Leader.RestoredFromSnapshot(), TakesOverAt: number + random.Next(50), LeavesAt: number + 150));
            RunWithFollowers(days.Leader, followers, number, step);
        }
    }

    [Fact]
    public void The_random_days_reach_every_event_and_every_reason()
    {
        var reached = new HashSet<string>();
        foreach (var days in Enumerable.Range(0, SeedCount).Select(seed => new RandomDays(seed)))
        {
            foreach (var step in days.Steps())
                reached.UnionWith(days.Leader.Run(step).SelectMany(e => Kinds(step.Command, e)));
        }

        RejectReason[] ofOtherBooks =
        [
            RejectReason.Locked, RejectReason.BelowLargeInScale, RejectReason.NotEligible, RejectReason.NotAmendable,
            RejectReason.UnwantedPrice, RejectReason.BookFull,
        ];

        // No random order names its instrument by ISIN, so RelistingTests has that reason.
        var reasons = Enum.GetValues<RejectReason>().Except([RejectReason.None, RejectReason.Relisted, .. ofOtherBooks]).ToArray();

        // An amendment cannot change the type, duration, minimum or expiry, and no order rests before there is a reference price.
        RejectReason[] entryOnly =
            [RejectReason.InvalidType, RejectReason.InvalidDuration, RejectReason.InvalidMinQuantity, RejectReason.InvalidExpiry, RejectReason.NoReferencePrice];
        string[] expected =
        [
            .. typeof(IBookListener).GetMethods().Select(on => on.Name == "On" ? on.GetParameters()[0].ParameterType.GetElementType().Name : on.Name["On".Length..]),
            .. reasons.Except([RejectReason.UnknownOrder]).Select(reason => $"rejected {reason}"),
            .. reasons.Except(entryOnly).Select(reason => $"refused {reason}"),
            .. Enum.GetValues<CancelReason>().Except([CancelReason.Imbalance, CancelReason.ClosingAuction]).Select(reason => $"cancelled {reason}"),
            "trade Lit", "trade Hidden", "priority kept", "priority lost",
            "amendment trades", "amendment ends in Member", "amendment ends in PostOnly", "amendment ends in SelfTrade", "amendment ends in Displaced",
            "Fok trades", "Ioc trades", "Gtd trades", "Day trades", "Limit prevents a self-trade", "Pocr prevents a self-trade", "iceberg trades on arrival",
        ];
        Assert.Equal(expected.Order(), reached.Order());
    }

    [Theory, InlineData(0), InlineData(1), InlineData(2)]
    public void A_warm_book_allocates_nothing_for_an_order_an_amendment_or_a_cancel(int seed)
    {
        var days = new RandomDays(seed);
        var fast = days.Leader;
        var steps = new List<Step>();
        foreach (var step in days.Steps())
        {
            fast.Run(step);
            steps.Add(step);
        }
        fast.Log.Muted = true;

        // The same days again and again, until the pools are as large as those days need.
        for (int pass = 0; pass < 3; pass++)
            BytesForRequests();
        Assert.Equal(0, BytesForRequests());

        long BytesForRequests()
        {
            fast.Book.CancelAll((_, _) => true, CancelReason.Halt, default);
            long bytes = 0;
            foreach (var step in steps)
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                fast.Run(step);
                if (step.Command is NewOrder or AmendOrder or CancelOrder)
                    bytes += GC.GetAllocatedBytesForCurrentThread() - before;
            }
            return bytes;
        }
    }

    private static void RunWithFollowers(FastBook leader, List<Follower> followers, int number, Step step)
    {
        object[] events = leader.Run(step);
        var orders = leader.Orders();
        followers.RemoveAll(follower => follower.LeavesAt == number);
        foreach (var (book, takesOverAt, _) in followers)
        {
            if (number < takesOverAt)
                book.Recover(step, events);
            else
                Same(events, book.Run(step), step);
            Same(orders, book.Orders(), step);
            Same(leader.Ids.Blocks.ToArray(), book.Ids.Blocks.ToArray(), step);
            Assert.Equal(leader.Book.NextDeadline.Raw, book.Book.NextDeadline.Raw);
        }
    }

    private static uint? IdGivenOut(object e) => e switch
    {
        Rested rested => rested.Order.PublicId.Value,
        Refreshed refreshed => refreshed.PublicId.Value,
        Renumbered renumbered => renumbered.PublicId.Value,
        Traded trade => trade.Id.Value,
        _ => null,
    };

    private static IEnumerable<string> Kinds(object command, object e)
    {
        yield return e.GetType().Name;
        yield return e switch
        {
            Rejected rejected => $"rejected {rejected.Reason}",
            Refused refused => $"refused {refused.Reason}",
            Cancelled cancelled => $"cancelled {cancelled.Reason}",
            Traded trade => $"trade {trade.Kind}",
            Amended amended => amended.KeepsPriority ? "priority kept" : "priority lost",
            _ => e.GetType().Name,
        };
        yield return (command, e) switch
        {
            (AmendOrder, Traded) => "amendment trades",
            (AmendOrder, Cancelled cancelled) => $"amendment ends in {cancelled.Reason}",
            (NewOrder { Terms.Display: not null }, Traded) => "iceberg trades on arrival",
            (NewOrder order, Traded) => $"{order.Terms.TimeInForce} trades",
            (NewOrder order, SelfTradePrevented) => $"{order.Terms.Type} prevents a self-trade",
            _ => e.GetType().Name,
        };
    }

    // Assert.Equal is too slow for this many lists, and would not show the step.
    private static void Same<T>(T[] expected, T[] actual, Step step)
    {
        if (!expected.SequenceEqual(actual))
            Assert.Fail($"After {step}\nexpected\n{string.Join('\n', expected)}\nbut got\n{string.Join('\n', actual)}");
    }

    /// <summary>A book that only applies the leader's events until it takes over, and from then on must give the same ones itself.</summary>
    private sealed record Follower(FastBook Book, int TakesOverAt, int LeavesAt);
}
