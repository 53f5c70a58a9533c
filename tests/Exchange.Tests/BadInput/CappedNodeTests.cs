using System.Net;
using System.Net.Sockets;
using System.Text;
using Exchange.Actors.Matching;
using Exchange.Actors.Sessions.Fix;
using Exchange.Node.Server.Http;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.BadInput;

/// <summary>A real node with a small heap is taken past one limit after another. Every wait has a deadline, and B trades throughout.</summary>
public sealed class CappedNodeTests
{
    private const int HeapBytes = 256 << 20;

    [SkippableFact]
    public async Task Past_each_limit_comes_a_refusal_and_another_member_trades_on()
    {
        await using var node = new NodeProcess { Environment = { ["DOTNET_GCHeapHardLimit"] = $"{HeapBytes:X}", ["EXCHANGE_ADMIN_TOKEN"] = "0123456789abcdef" } };
        await node.StartAsync();
        var fix = new IPEndPoint(IPAddress.Loopback, node.FixPort);
        using RawFix a = new(() => fix, "A-FIX", "test-a"), b = new(() => fix, "B-FIX", "test-b");
        await b.LogOnAgainAsync();
        async Task TradeAsync()
        {
            await b.AskAsync(Sell($"11={b.Next}|38=1|44=10"), "150=0");
            await b.AskAsync(Buy($"11={b.Next}|38=1|44=10"), "150=0", "150=2", "150=2");
        }
        async Task PastAsync(Func<Task> limit)
        {
            var exceeding = Task.Run(limit);
            while (await Task.WhenAny(exceeding, Task.Delay(20)) != exceeding)
                await TradeAsync();
            await exceeding;
            await TradeAsync();
        }
        async Task LoggedOutAsync(Action send, string cause)
        {
            a.Next = 1;
            await a.Connect().AskAsync(a.Logon("141=Y"), "35=A");
            var sending = Task.Run(() => Record.Exception(send));
            while (await a.ReceiveAsync() is not null)
                continue;
            a.Received[^1].Match($"35=5|58={cause}");
            await sending;
        }

        await PastAsync(() => LoggedOutAsync(() => a.SendRaw($"8=FIX.4.2|9=999999999|{new string('x', 1 << 20)}"), "BodyLength (9) must be*8192"));

        // Short fields are what takes the most memory once parsed.
        string crowded = Buy($"11=x|38=1|44=9|{string.Join('|', Enumerable.Range(5_000, 1_100).Select(tag => $"{tag}=x"))}");
        await PastAsync(() => LoggedOutAsync(
            () =>
            {
                for (a.Next++; a.Next < HeldMessages.MaxBytes / crowded.Length + 10;)
                    a.Send(crowded);
            },
            "more than*4 MiB*"));

        await PastAsync(async () =>
        {
            a.Next = 1;
            await a.Connect().AskAsync(a.Logon("141=Y"), "35=A");
            var sending = Task.Run(() => a.Send(Enumerable.Range(0, AodBook.MaxOrders / 2 + 1).Select(id => Buy($"11={id}|38=1|44=9|27010=3"))));
            for (int id = 0; id < AodBook.MaxOrders / 2; id++)
                await a.ExpectAsync("150=0");
            await a.ExpectAsync("150=8|58=book-full*");
            await sending;
        });
        await b.AskAsync(Buy("11=auction|38=1|44=9|27010=3"), "150=0");

        // A member that asks and never reads is cut off long before it has had the heap's worth.
        await PastAsync(() => Task.FromResult(Assert.Throws<SocketException>(() =>
        {
            for (int sent = 0; sent < HeapBytes; sent += 8_000)
                a.Send($"35=1|112={new string('x', 8_000)}");
        })));

        await PastAsync(async () =>
        {
            using var atp = new RawAtp(() => new IPEndPoint(IPAddress.Loopback, node.AtpPort), "A-ATP", "test-a");
            (await atp.LogInAsync()).SendRaw([0xFF, 0xFF, 5]);
            await atp.ExpectEndAsync("logout");
        });

        await PastAsync(async () =>
        {
            RawFix[] idle = [.. Enumerable.Range(0, 513).Select(_ => new RawFix(() => fix, "C-FIX", "").Connect())];
            await idle[^1].ExpectClosedAsync();
            Array.ForEach(idle, each => each.Dispose());
        });

        foreach (var (path, most) in new[] { ("/primary", PrimaryBatch.MaxBytes), ("/admin/halt", Requests.MaxBodyBytes) })
        {
            await PastAsync(async () =>
            {
                using var client = new TcpClient("127.0.0.1", node.HttpPort);
                await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(
                    $"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer 0123456789abcdef\r\nContent-Length: 20000000\r\n\r\n{new string(' ', most + 1)}"));
                Assert.StartsWith("HTTP/1.1 413", await new StreamReader(client.GetStream()).ReadLineAsync().WaitAsync(Wait.Limit));
            });
        }

        Assert.Equal(0, await node.TerminateAsync());
        Assert.Contains("Cut A-FIX off", node.Process.Error);
        Assert.Contains("512 from that address have yet to log on", node.Process.Error);
        Assert.DoesNotMatch(" (ERR|FTL) |OutOfMemory", node.Process.Error);
    }
}
