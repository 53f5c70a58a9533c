using System.Globalization;
using System.Text;

namespace Exchange.Tests.Support;

/// <summary>
/// ATP messages as text such as <c>add qty=100 price=10.5</c>, by a table that shares nothing with the product.
/// A value that starts with 0x is the field's raw content.
/// </summary>
internal static class AtpText
{
    private const string Parties = "flags:1 select1:1 code1:4 select2:1 code2:4 select3:1 code3:4";
    private const string Add = $"security:2=1 type:1=1 tif:1=1 side:1=1 qty:4=100 price:8=10 capacity:1=2 account:1=1 tag:8 {Parties}";
    private const string Modify = $"ref:4 price:8=10 qty:4=100 tag:8 {Parties} capacity:1";

    private static readonly (string Name, byte Type, string Fields)[] Layouts =
    [
        ("heartbeat", 0, ""),
        ("login", 1, "version:2=0x400 sender:16 password:16 timeout:2 expect:4=1"),
        ("welcome", 2, "result:1 expect:4"),
        ("leave", 3, ""),
        ("logout", 4, "reason:1 text:32"),
        ("add", 5, Add),
        ("added", 6, "ref:4 id:4 status:1 traded:4 time:8 tag:8 flags:1"),
        ("cancel", 7, $"ref:4 tag:8 {Parties}"),
        ("cancelled", 8, "ref:4 request:4 status:1 time:8 tag:8"),
        ("modify", 9, Modify),
        ("modified", 10, "ref:4 request:4 status:1 time:8 tag:8 flags:1"),
        ("trade", 11, "ref:4 qty:4 price:8 side:1 trade:4 ccp:1 liq:1 security:2 time:8 tag:8 flags:1"),
        ("bust", 12, "ref:4 qty:4 price:8 side:1 trade:4 time:8"),
        ("capture", 17, "qty:4=100 price:8=10 security:4=1 type:1=3 flags:1 account:1=1 tag:8"),
        ("captured", 18, "status:1 trade:4 request:4 tag:8"),
        ("addx", 21, $"{Add} display:4 min:4 extended:1 reserved1:8 designated:8 reserved2:2 peg:8"),
        ("modifyx", 22, $"{Modify} display:4 min:4 reserved:8"),
        ("refresh", 23, "ref:4 first:4 id:4 qty:4"),
        ("ioi", 27, $"{Add} min:4 ioi:1 universe:1 blacklist:50"),
        ("invite", 28, "ref:4 price:8 qty:4 min:4 time:8 tag:8"),
        ("firmup", 29, "ref:4 price:8 qty:4 min:4 tag:8"),
    ];

    /// <summary>A field that is given twice has its later value.</summary>
    public static byte[] Encode(string message)
    {
        string[] words = message.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var (_, type, fields) = Layouts.Single(layout => layout.Name == words[0]);
        var given = words[1..].Select(word => word.Split('=')).GroupBy(pair => pair[0]).ToDictionary(same => same.Key, same => same.Last()[1]);
        byte[] rest = [.. Split(fields).SelectMany(field => Bytes(field.Name, field.Size, given.Remove(field.Name, out string value) ? value : field.Usual))];
        Assert.Empty(given);
        return [(byte)(rest.Length + 3), 0, type, .. rest];
    }

    public static byte[] Field(byte[] frame, string name)
    {
        var fields = Split(Layouts.Single(layout => layout.Type == frame[2]).Fields);
        int at = 3 + fields.TakeWhile(field => field.Name != name).Sum(field => field.Size);
        return frame[at..(at + fields.Single(field => field.Name == name).Size)];
    }

    public static long Number(this byte[] frame, string name) => BitConverter.ToInt64([.. Field(frame, name), .. new byte[8]]);

    public static string Describe(byte[] frame)
    {
        var (name, _, fields) = Layouts.Single(layout => layout.Type == frame[2]);
        Assert.Equal(3 + Split(fields).Sum(field => field.Size), frame.Length);
        return string.Join(' ', Split(fields).Select(field => $"{field.Name}=" + (
            field.Size > 8 ? Encoding.ASCII.GetString(Field(frame, field.Name)).TrimEnd('\0')
            : field.Name == "status" ? $"0x{frame.Number("status"):X}"
            : $"{frame.Number(field.Name)}")).Prepend(name));
    }

    /// <summary>The frame is of the pattern's type, and has the values that it names.</summary>
    public static byte[] Match(this byte[] frame, string pattern)
    {
        byte[] wanted = Encode(pattern);
        bool matches = frame[2] == wanted[2] && frame.Length == wanted.Length
            && pattern.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..].Select(word => word.Split('=')[0]).All(name => Field(frame, name).SequenceEqual(Field(wanted, name)));
        if (!matches)
            Assert.Fail($"Expected {pattern}, but got {Describe(frame)}");
        return frame;
    }

    private static (string Name, int Size, string Usual)[] Split(string fields) =>
    [
        .. $"seq:4 {fields}".Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(field => field.Split(':', '='))
            .Select(parts => (parts[0], int.Parse(parts[1], CultureInfo.InvariantCulture), parts.ElementAtOrDefault(2))),
    ];

    private static byte[] Bytes(string name, int size, string value) =>
        value is null ? new byte[size]
        : size > 8 ? Encoding.ASCII.GetBytes(value.PadRight(size, '\0'))
        : BitConverter.GetBytes(value.StartsWith("0x", StringComparison.Ordinal)
            ? Convert.ToUInt64(value, 16)
            : (ulong)(decimal.Parse(value, CultureInfo.InvariantCulture) * (name == "price" ? 100_000 : 1)))[..size];
}
