namespace Exchange.Node.TestVenue.Replay;

internal enum MessageType : byte
{
    Submit = 1,
    PartialCancel = 2,
    Delete = 3,
    Execute = 4,
    ExecuteHidden = 5,
    Cross = 6,
    Halt = 7,
}

/// <summary>A row of the message file. For an execution, the id and side are the resting order's.</summary>
internal readonly record struct MessageRow(MessageType Type, long Id = 0, Side Side = default, Price Price = default, Quantity Size = default)
{
    public bool IsAboutVisibleOrder => Type <= MessageType.Execute;
}

/// <summary>A row of the orderbook file. A deepest price is missing while the side has fewer levels than the file.</summary>
internal readonly record struct OrderbookRow(FlowTop Top, Price? DeepestAsk, Price? DeepestBid);

/// <summary>The columns of LOBSTER's two files.</summary>
internal static class LobsterRows
{
    public const int IdColumn = 3;
    public const int SizeColumn = 4;

    /// <summary>LOBSTER counts 0.0001 of the currency, and we count 0.00001.</summary>
    private const int PriceFactor = 10;
    private const int ColumnsPerLevel = 4;

    /// <summary>The price of an empty ask level; an empty bid level has its negative.</summary>
    private const long DummyPrice = 9_999_999_999;

    /// <summary>A price as LOBSTER writes it.</summary>
    public static string Format(Price price) => FixedPoint.Format(price.Raw, decimals: 1);

    public static List<MessageRow> ReadMessages(string path, int maxRows) => Read(path, maxRows, Message);

    public static List<OrderbookRow> ReadOrderbook(string path, int maxRows)
    {
        int? columns = null;
        return Read(path, maxRows, file => Orderbook(file, columns ??= file.Columns));
    }

    private static List<T> Read<T>(string path, int maxRows, Func<LobsterFile, T> parse)
    {
        using var file = new LobsterFile(path, maxRows);
        var rows = new List<T>();
        while (file.Next())
            rows.Add(parse(file));
        return rows.Count > 0 ? rows : throw CommandException.BadInput($"{path} has no rows.");
    }

    // Some files name the market participant in a seventh column, which is ignored.
    private static bool FitsMessage(int columns) => columns is 6 or 7;

    private static MessageRow Message(LobsterFile file)
    {
        if (!FitsMessage(file.Columns))
        {
            string hint = file.Line == 1 && file.Columns % ColumnsPerLevel == 0 ? "; this looks like an orderbook file, so the two may be swapped" : "";
            throw file.Fault(Math.Min(file.Columns, 6) + 1, $"a message has 6 columns, not {file.Columns}{hint}");
        }
        file.RequireSeconds(1);
        var row = new MessageRow((MessageType)file.Integer(2, "message type", 1, 7));
        if (!row.IsAboutVisibleOrder)
            return row;
        return row with
        {
            Id = file.Integer(IdColumn, "order id", 1, LobsterDay.MaxOrderId),
            Size = Quantity.FromRaw(file.Integer(SizeColumn, "size", 1, uint.MaxValue)),
            Price = PriceAt(file, 5),
            Side = file.Integer(6, "side") switch
            {
                1 => Side.Buy,
                -1 => Side.Sell,
                var other => throw file.Fault(6, $"the side {other} is neither 1 (buy) nor -1 (sell)"),
            },
        };
    }

    private static OrderbookRow Orderbook(LobsterFile file, int columns)
    {
        if (columns % ColumnsPerLevel != 0)
        {
            string hint = FitsMessage(columns) ? "; this looks like a message file" : "";
            throw file.Fault(columns + 1, $"an orderbook row has 4 columns for each level, not {columns} in all{hint}");
        }
        if (file.Columns != columns)
            throw file.Fault(Math.Min(file.Columns, columns) + 1, $"the first row has {columns} columns, but this one has {file.Columns}");

        var top = new FlowTop(Level(file, 1), Level(file, 3));
        var deepest = top;
        for (int column = 1 + ColumnsPerLevel; column < columns; column += ColumnsPerLevel)
            deepest = new FlowTop(Level(file, column), Level(file, column + 2));
        return new OrderbookRow(top, deepest.Ask.Shares > 0 ? deepest.Ask.Price : null, deepest.Bid.Shares > 0 ? deepest.Bid.Price : null);
    }

    private static FlowLevel Level(LobsterFile file, int column)
    {
        bool isDummy = file.Integer(column, "price") is DummyPrice or (-DummyPrice);
        long shares = file.Integer(column + 1, "size", 0, uint.MaxValue);
        return isDummy || shares == 0 ? default : new FlowLevel(PriceAt(file, column), shares);
    }

    private static Price PriceAt(LobsterFile file, int column) => new(file.Integer(column, "price", 1, DummyPrice - 1) * PriceFactor);
}
