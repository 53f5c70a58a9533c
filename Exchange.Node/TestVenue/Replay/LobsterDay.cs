namespace Exchange.Node.TestVenue.Replay;

/// <summary>A day of one stock's Nasdaq order flow as LOBSTER (lobsterdata.com) records it: commands to replay, and what came of them at Nasdaq.</summary>
internal sealed class LobsterDay
{
    /// <summary>The whole day is held in memory.</summary>
    public const int MaxRows = 10_000_000;

    /// <summary>The highest number that fits in an <see cref="OrderId"/> beside its session.</summary>
    public const long MaxOrderId = 999_999_999_999;

    private const long IocIdBase = 1_000_000_000;

    private readonly Dictionary<int, Quantity> _totalsByRow = [];

    private LobsterDay(List<MessageRow> messages, List<OrderbookRow> orderbook, Dictionary<long, RecordedOrder> orders)
    {
        Commands = FlowRecipe.Commands(messages, orderbook, orders);
        Tops = [.. orderbook.Select(row => row.Top)];
        Executions =
        [
            .. messages.Index().Where(row => row.Item.Type == MessageType.Execute)
                .Select(row => new FlowFill(IocIdOf(row.Index + 1), row.Item.Id, row.Item.Price, row.Item.Size)),
        ];

        var totals = new Dictionary<long, Quantity>();
        foreach (var reduce in Commands.Where(command => command.Action == FlowAction.Reduce))
        {
            var total = totals.GetValueOrDefault(reduce.Id, orders[reduce.Id].Size);
            _totalsByRow[reduce.Row] = totals[reduce.Id] = total - Quantity.Min(total, reduce.Size);
        }
    }

    public int Rows => Tops.Count;

    /// <summary>To be applied in order to an empty book.</summary>
    public IReadOnlyList<FlowCommand> Commands { get; }

    /// <summary>The fill that the record gives for each <see cref="FlowAction.Ioc"/>, in order.</summary>
    public IReadOnlyList<FlowFill> Executions { get; }

    /// <summary>The recorded best ask and bid after each row; row 1 is at index 0.</summary>
    public IReadOnlyList<FlowTop> Tops { get; }

    /// <summary>Reads a pair of files, each plain or gzipped, with any number of levels.</summary>
    /// <exception cref="CommandException">The input is bad; the message says where and why.</exception>
    public static LobsterDay Load(string messagePath, string orderbookPath, int maxRows = MaxRows)
    {
        var messages = LobsterRows.ReadMessages(messagePath, maxRows);
        var orderbook = LobsterRows.ReadOrderbook(orderbookPath, maxRows);
        if (messages.Count != orderbook.Count)
        {
            throw CommandException.BadInput(
                $"{messagePath} ends at line {messages.Count}, but {orderbookPath} at line {orderbook.Count}: a pair has one orderbook row for each message.");
        }
        return new LobsterDay(messages, orderbook, RecordedOrder.Collect(messagePath, messages));
    }

    public static long IocIdOf(int row) => IocIdBase + row;

    public static long RowOfIoc(long id) => id - IocIdBase;

    /// <summary>The order's total after a reduction, fills included, as an amendment states it. At zero, send a cancel instead.</summary>
    public Quantity TotalAfter(in FlowCommand reduce) => _totalsByRow[reduce.Row];
}
