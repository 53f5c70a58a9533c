namespace Exchange.Node.TestVenue.Replay;

/// <summary>
/// Turns LOBSTER's record into commands for an empty book. The record covers only the best few levels, so orders appear that it
/// never saw arrive, and others drift out of view and end unrecorded. The recipe repairs both from the files alone.
/// </summary>
internal static class FlowRecipe
{
    public static FlowCommand[] Commands(List<MessageRow> messages, List<OrderbookRow> orderbook, Dictionary<long, RecordedOrder> orders)
    {
        var commands = new List<FlowCommand>(messages.Count);
        var unseen = UnseenByRow(messages, orders.Values);
        var leftOpen = new LeftOpenOrders();
        for (int row = 1; row <= messages.Count; row++)
        {
            // Step 1: orders whose arrival was not recorded.
            foreach (var order in unseen[row])
                commands.Add(new FlowCommand(row, FlowAction.New, order.Id, order.Side, order.Price, order.Size));

            // Step 2: the row itself.
            if (messages[row - 1] is { IsAboutVisibleOrder: true } message)
            {
                commands.Add(Command(row, message));
                if (orders[message.Id] is { IsLeftOpen: true } order && order.LastRow == row)
                    leftOpen.Add(order);
            }

            // Step 3: orders that have left the view and are never heard of again.
            foreach (var order in leftOpen.TakeBeyond(orderbook[row - 1]))
                commands.Add(new FlowCommand(row, FlowAction.Cancel, order.Id, order.Side, order.Price, Quantity.Zero));
        }
        return [.. commands];
    }

    private static FlowCommand Command(int row, MessageRow message) => message.Type switch
    {
        MessageType.Submit => new(row, FlowAction.New, message.Id, message.Side, message.Price, message.Size),
        MessageType.PartialCancel => new(row, FlowAction.Reduce, message.Id, message.Side, message.Price, message.Size),
        MessageType.Delete => new(row, FlowAction.Cancel, message.Id, message.Side, message.Price, Quantity.Zero),
        _ => new(row, FlowAction.Ioc, LobsterDay.IocIdOf(row), message.Side.Opposite(), message.Price, message.Size),
    };

    // Nasdaq's ids rise with time, so an unseen order arrived before the first submission with a higher id.
    private static ILookup<int, RecordedOrder> UnseenByRow(List<MessageRow> messages, IEnumerable<RecordedOrder> orders)
    {
        int firstSubmission = messages.FindIndex(message => message.Type == MessageType.Submit);
        var entries = new List<(int Row, RecordedOrder Order)>();
        int higher = 0;
        foreach (var order in orders.Where(order => order.IsUnseen).OrderBy(order => order.Id))
        {
            while (higher < messages.Count && (messages[higher].Type != MessageType.Submit || messages[higher].Id < order.Id))
                higher++;
            entries.Add((higher == firstSubmission ? 1 : Math.Min(higher + 1, order.FirstRow), order));
        }
        return entries.ToLookup(entry => entry.Row, entry => entry.Order);
    }

    /// <summary>The orders of which the record has said its last, worst price first.</summary>
    private sealed class LeftOpenOrders
    {
        private readonly PriorityQueue<RecordedOrder, long> _bids = new();
        private readonly PriorityQueue<RecordedOrder, long> _asks = new();

        public void Add(RecordedOrder order)
        {
            if (order.Side == Side.Buy)
                _bids.Enqueue(order, order.Price.Raw);
            else
                _asks.Enqueue(order, -order.Price.Raw);
        }

        /// <summary>Takes out those strictly worse than the deepest level, in ascending id.</summary>
        public List<RecordedOrder> TakeBeyond(OrderbookRow view)
        {
            var beyond = new List<RecordedOrder>();
            while (_bids.TryPeek(out var bid, out _) && bid.Price < view.DeepestBid)
                beyond.Add(_bids.Dequeue());
            while (_asks.TryPeek(out var ask, out _) && ask.Price > view.DeepestAsk)
                beyond.Add(_asks.Dequeue());
            beyond.Sort((a, b) => a.Id.CompareTo(b.Id));
            return beyond;
        }
    }
}
