using System.Text;

namespace Exchange.Tests.Actors.MarketData;

/// <summary>One message, read by the offsets of the specification and with none of the product's code.</summary>
internal sealed class Wire(byte[] bytes)
{
    private static readonly int[] Lengths = [0, 6, 34, 21, 33, 46, 36, 33, 65, 19, 20, 28, 25, 26, 14, 7, 32, 28, 25];

    public byte[] Bytes => bytes;

    public int Type => bytes[0];

    public uint Number => U32(2);

    public int Security => BitConverter.ToUInt16(bytes, 6);

    public static List<Wire> Split(byte[] bytes)
    {
        var messages = new List<Wire>();
        for (int at = 0; at < bytes.Length; at += bytes[at + 1])
        {
            Assert.Equal(Lengths[bytes[at]], bytes[at + 1]);
            messages.Add(new Wire(bytes[at..(at + bytes[at + 1])]));
        }
        return messages;
    }

    /// <summary>The book that these messages build: bids and then offers in queue order. Any that makes no sense fails the test.</summary>
    public static string[] Book(IEnumerable<Wire> messages, int security = 1)
    {
        var orders = new List<(uint Id, int Side, decimal Price, uint Shares)>();
        foreach (var m in messages.Where(m => m.Type is (>= 2 and <= 5) or 12 && m.Security == security && (m.Type != 5 || m.Bytes[8] == 1)))
        {
            int at = orders.FindIndex(order => order.Id == m.U32(m.Type switch { 3 => 8, 4 => 20, _ => 21 }));
            Assert.Equal(m.Type is 2 or 12, at < 0);
            if (at < 0)
            {
                orders.Add((m.U32(21), m.Bytes[8], m.Px(13), m.U32(9)));
            }
            else
            {
                var old = orders[at];
                var now = m.Type switch { 3 => old with { Shares = 0 }, 4 => old with { Shares = m.U32(8), Price = m.Px(12) }, _ => old with { Shares = checked(old.Shares - m.U32(9)) } };
                orders.RemoveAt(at);
                if (now.Shares > 0)
                    orders.Insert(now.Price == old.Price && now.Shares <= old.Shares ? at : orders.Count, now);
            }
            Assert.False(orders.Where(o => o.Side == 1).Max(o => (decimal?)o.Price) >= orders.Where(o => o.Side == 2).Min(o => (decimal?)o.Price), "The book is crossed.");
        }
        return [.. orders.OrderBy(o => o.Side).ThenBy(o => o.Side == 1 ? -o.Price : o.Price).Select(o => $"{(Side)o.Side} {o.Shares} @ {o.Price} #{o.Id}")];
    }

    public uint U32(int at) => BitConverter.ToUInt32(bytes, at);

    public decimal Px(int at) => BitConverter.ToUInt64(bytes, at) / 100_000m;

    public string Text(int at, int width) => Encoding.ASCII.GetString(bytes, at, width).TrimEnd('\0');

    /// <summary>All but ids and times.</summary>
    public override string ToString() => Type switch
    {
        2 or 12 or 18 => $"{(Type == 2 ? "add" : "entry")} {(Side)bytes[8]} {U32(9)} @ {Px(13)}",
        3 => "cancel",
        4 => $"modify {U32(8)} @ {Px(12)}",
        5 => $"trade {bytes[8]} {U32(9)} @ {Px(13)} {(U32(21) == 0 ? "no order" : "order")} {Text(37, 4)} {U32(41):X8} {bytes[45]}",
        6 => $"bust {U32(8)} @ {Px(12)} {U32(32):X8}",
        7 => $"tick {bytes[6]} {Text(7, 10)} {Px(17)} {Px(25)}",
        8 => $"define {Text(8, 6)} {Text(14, 12)} {Text(26, 3)} {Text(29, 4)} {bytes[33]} {bytes[34]}",
        9 => $"status {bytes[8]} {bytes[9]} {bytes[18]}",
        11 => $"book {bytes[8]} {bytes[9]} {BitConverter.ToUInt16(bytes, 10)} {U32(12)} {U32(16)} {Px(20)}",
        15 => $"response {bytes[6]}",
        16 => $"mac {Px(8)} {U32(16)} {U32(20)}",
        17 => $"aod {U32(16)} @ {Px(8)}",
        _ => $"type {Type}",
    };
}
