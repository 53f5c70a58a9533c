using System.IO.Compression;
using System.Text;
using Exchange.Node;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Tests.TestVenue.Replay;

[Trait(Tier.Name, Tier.Fast)]
public sealed class LobsterFileTests : IDisposable
{
    private const string Message = "34200.1,1,7,100,5000,1\n";
    private const string Orderbook = "6000,10,5000,100\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("34200.1,1,7,100,5000,1")]
    [InlineData("\uFEFF34200.1,1,7,100,5000,1\r\n")]
    [InlineData("34200.1,1,7,100,5000,1\r\n\r\n\n")]
    [InlineData("34200.123456789012,1,7,100,5000,1,null\n")]
    public void Plain_and_gzipped_files_are_told_apart_by_content_and_read_alike(string message)
    {
        File.WriteAllBytes(_folder["zipped.csv"], Gzip(message));
        string orderbook = _folder.Write("orderbook", "\uFEFF6000,10,5000,100\r\n");

        foreach (string path in new[] { _folder["zipped.csv"], _folder.Write("plain.gz", message) })
            Assert.Equal([new FlowCommand(1, FlowAction.New, 7, Side.Buy, Price.Parse("0.5"), new Quantity(100))], LobsterDay.Load(path, orderbook).Commands);
    }

    [Theory]
    [InlineData("34200.2,1,8,100,5000", "column 6: a message has 6 columns, not 5")]
    [InlineData("noon,1,8,100,5000,1", "column 1: the time 'noon' is not a number of seconds")]
    [InlineData("34200.2,8,8,100,5000,1", "column 2: the message type 8 is not from 1 to 7")]
    [InlineData("34200.2,1,0,100,5000,1", "column 3: the order id 0 is not from 1 to 999999999999")]
    [InlineData("34200.2,1,7,100,5000,1", "column 3: order 7 is submitted here, but was already on line 1")]
    [InlineData("34200.2,4,1000000002,100,5000,1", "column 3: the id 1000000002 is needed for the execution on line 2")]
    [InlineData("34200.2,1,8,0,5000,1", "column 4: the size 0 is not from 1 to 4294967295")]
    [InlineData("34200.2,1,8,4294967296,5000,1", "column 4: the size 4294967296 is not from 1 to 4294967295")]
    [InlineData("34200.2,1,8,\u001b[2J,5000,1", "column 4: the size '?[2J' is not a whole number of at most 18 digits")]
    [InlineData("34200.2,1,8,100,57.01,1", "column 5: the price '57.01' is not a whole number of at most 18 digits")]
    [InlineData("34200.2,1,8,100,-5000,1", "column 5: the price -5000 is not from 1 to 9999999998")]
    [InlineData("34200.2,1,8,100,5000,0", "column 6: the side 0 is neither 1 (buy) nor -1 (sell)")]
    [InlineData("\n34200.2,1,8,100,5000,1", "column 1: the line is blank")]
    public void A_bad_message_is_named_by_file_line_column_and_cause(string second, string fault) =>
        Assert.Equal($"message, line 2, {fault}.", Fault(Message + second, Orderbook + Orderbook));

    [Theory]
    [InlineData("6000,10,5000", "column 4: the first row has 4 columns, but this one has 3")]
    [InlineData("6000,10,5000,100,6100,10,4900,10", "column 5: the first row has 4 columns, but this one has 8")]
    [InlineData("6000,10,,100", "column 3: the price '' is not a whole number of at most 18 digits")]
    [InlineData("6000,-1,5000,100", "column 2: the size -1 is not from 0 to 4294967295")]
    [InlineData("0,10,5000,100", "column 1: the price 0 is not from 1 to 9999999998")]
    public void So_is_a_bad_orderbook_row(string second, string fault) => Assert.Equal($"orderbook, line 2, {fault}.", Fault(Message + Message, Orderbook + second));

    [Theory]
    [InlineData(Orderbook, Message, "message, line 1, column 5: a message has 6 columns, not 4; this looks like an orderbook file, so the two may be swapped.")]
    [InlineData(Message, Message, "orderbook, line 1, column 7: an orderbook row has 4 columns for each level, not 6 in all; this looks like a message file.")]
    [InlineData(Message, Orderbook + Orderbook, "message ends at line 1, but orderbook at line 2: a pair has one orderbook row for each message.")]
    [InlineData("Time,Type,Id,Size,Price,Side\n", Orderbook, "message, line 1, column 1: the time 'Time' is not a number of seconds; LOBSTER files have no header.")]
    [InlineData("", Orderbook, "message has no rows.")]
    [InlineData("PK\u0003\u0004", Orderbook, "message cannot be read: it is an archive, so unpack it first.")]
    [InlineData("1,4,7,4294967295,5000,1\n1,3,7,1,5000,1", Orderbook + Orderbook, "message, line 2, column 4: the rows of order 7 add up to more than 4294967295 shares.")]
    public void The_wrong_files_are_explained(string message, string orderbook, string fault) => Assert.Equal(fault, Fault(message, orderbook));

    [Fact]
    public void A_path_that_is_no_file_is_explained()
    {
        Directory.CreateDirectory(_folder["folder"]);

        Assert.Equal("absent cannot be read: there is no such file.", Fault(() => LobsterDay.Load(_folder["absent"], _folder["absent"])));
        Assert.Equal("folder cannot be read: it is a folder.", Fault(() => LobsterDay.Load(_folder["folder"], _folder["folder"])));
    }

    [Fact]
    public void A_gzip_file_cut_anywhere_or_with_a_wrong_checksum_is_refused()
    {
        byte[] whole = Gzip(Message + "34200.2,3,7,100,5000,1\n"), damaged = [.. whole];
        damaged[^8] ^= 1;
        string orderbook = _folder.Write("orderbook", Orderbook + Orderbook);

        foreach (byte[] bytes in Enumerable.Range(2, whole.Length - 2).Select(length => whole[..length]).Append(damaged))
        {
            File.WriteAllBytes(_folder["message"], bytes);
            Assert.Matches(@"^message, line \d: the gzip data is cut short or damaged\.$", Fault(() => LobsterDay.Load(_folder["message"], orderbook)));
        }
    }

    [Fact]
    public void Lines_and_rows_have_limits()
    {
        string longest = Message.TrimEnd().PadLeft(LobsterFile.MaxLineBytes, '0') + "\n";
        string message = _folder.Write("two", longest + "34200.2,3,7,100,5000,1\n"), orderbook = _folder.Write("books", Orderbook + Orderbook);

        Assert.Equal(2, LobsterDay.Load(message, orderbook, maxRows: 2).Rows);
        Assert.Equal("two, line 2: the file has more than 1 lines, which is the limit.", Fault(() => LobsterDay.Load(message, orderbook, maxRows: 1)));
        Assert.Equal("message, line 1: the line is longer than 65,536 bytes, which is the limit.", Fault("0" + longest, Orderbook));
    }

    private static byte[] Gzip(string text)
    {
        var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
            gzip.Write(Encoding.UTF8.GetBytes(text));
        return bytes.ToArray();
    }

    private string Fault(string message, string orderbook) => Fault(() => LobsterDay.Load(_folder.Write("message", message), _folder.Write("orderbook", orderbook)));

    private string Fault(Func<LobsterDay> load)
    {
        var fault = Assert.Throws<CommandException>(load);
        Assert.Equal(2, fault.ExitCode);
        return fault.Message.Replace(_folder.Path + Path.DirectorySeparatorChar, "");
    }
}
