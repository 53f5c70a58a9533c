namespace Exchange.Node.TestVenue.Replay;

/// <summary>All that the message file says of one order.</summary>
internal sealed class RecordedOrder(int firstRow, MessageRow first)
{
    public long Id => first.Id;

    public Side Side => first.Side;

    public Price Price => first.Price;

    public int FirstRow { get; } = firstRow;

    public int LastRow { get; private set; } = firstRow;

    /// <summary>It was placed before the file begins, or beyond its deepest level.</summary>
    public bool IsUnseen => first.Type != MessageType.Submit;

    /// <summary>As submitted or, if unseen, the sum of its rows.</summary>
    public Quantity Size => IsUnseen ? Quantity.FromRaw(Removed) : first.Size;

    /// <summary>Its last row leaves it with shares, so the record never says how it ended.</summary>
    public bool IsLeftOpen => !EndsInDelete && Removed < Size.Shares;

    private long Removed { get; set; }

    private bool EndsInDelete { get; set; }

    public static Dictionary<long, RecordedOrder> Collect(string path, List<MessageRow> messages)
    {
        var orders = new Dictionary<long, RecordedOrder>();
        for (int row = 1; row <= messages.Count; row++)
        {
            var message = messages[row - 1];
            if (!message.IsAboutVisibleOrder)
                continue;
            if (IsTakenByIoc(message.Id, messages))
                throw Fault(LobsterRows.IdColumn, $"the id {message.Id} is needed for the execution on line {LobsterDay.RowOfIoc(message.Id)}");
            if (!orders.TryGetValue(message.Id, out var order))
                orders.Add(message.Id, order = new RecordedOrder(row, message));
            else if (message.Type == MessageType.Submit)
                throw Fault(LobsterRows.IdColumn, $"order {message.Id} is submitted here, but was already on line {order.FirstRow}");

            order.LastRow = row;
            order.EndsInDelete = message.Type == MessageType.Delete;
            order.Removed += message.Type == MessageType.Submit ? 0 : message.Size.Shares;
            if (order.Removed > uint.MaxValue)
                throw Fault(LobsterRows.SizeColumn, $"the rows of order {message.Id} add up to more than {uint.MaxValue} shares");

            CommandException Fault(int column, string cause) => LobsterFile.Fault(path, row, column, cause);
        }
        return orders;
    }

    private static bool IsTakenByIoc(long id, List<MessageRow> messages) =>
        LobsterDay.RowOfIoc(id) is > 0 and var row && row <= messages.Count && messages[(int)row - 1].Type == MessageType.Execute;
}
