using Exchange.Tests.Actors.MarketData;

namespace Exchange.Tests.BadInput;

public sealed class BinaryPortFuzzTests : FuzzedVenue
{
    private const string Parties = "select1=0x21 code1=7 select2=0x12 code2=8";

    private static readonly string[] Requests =
    [
        $"add side=1 price=9.9 {Parties}", "add side=1", "add side=2 qty=30", "add side=2 tif=3", "add type=6 price=0", "add type=9", "addx qty=5000 display=1100", "addx type=2 min=5",
        $"cancel ref=OLD {Parties}", "modify ref=OLD qty=200", "modifyx ref=OLD qty=4000 display=1200", "capture", "capture type=1 qty=40000", "ioi", "firmup ref=OLD",
    ];

    private readonly Fuzzer _fuzzer = new();

    [Fact]
    public async Task Every_mutated_atp_request_gets_one_response_and_a_garbled_frame_a_logout()
    {
        const int InRun = 20, HeaderBytes = 7;
        await StartAsync();
        var a = await Venue.Atp("A-ATP").LogInAsync();
        int responses = 0, accepted = 0;
        byte[] Request()
        {
            byte[] frame = a.Frame(_fuzzer.Pick(Requests).Replace("OLD", $"{Math.Max(1, a.Next - _fuzzer.Random.Next(10))}"));
            while (!_fuzzer.OneIn(3))
                frame = _fuzzer.Overwritten(frame, HeaderBytes);
            return frame;
        }

        // An order's later cancellation has a Cancel Response too, which names no request.
        async Task<byte[]> ReceiveAsync()
        {
            byte[] frame = await a.ReceiveAsync() ?? throw new IOException("The connection was closed without a Logout.");
            responses += frame[2] is 6 or 10 or 18 || (frame[2] == 8 && frame.Number("request") != 0) ? 1 : 0;
            accepted += frame[2] == 6 && frame.Number("status") < 0x80 ? 1 : 0;
            return frame;
        }

        await Fuzzer.CheckAsync(50, () => Enumerable.Range(0, InRun).SelectMany(_ => Request()).ToArray(), async run =>
        {
            a.SendRaw(run);
            while (responses < a.Next - 1)
                await ReceiveAsync();
            if (_fuzzer.OneIn(5))
            {
                a.SendRaw([.. _fuzzer.Bytes(AtpText.Encode(_fuzzer.Pick(["heartbeat", "login", "trade"]))), .. Enumerable.Repeat((byte)0xFF, 200)]);
                while (await ReceiveAsync() is var frame && frame[2] != 4)
                    continue;
                await a.ExpectEndAsync();
                a.Connect().Send(a.Login());
                while ((await ReceiveAsync())[2] != 2)
                    continue;
            }
            Assert.Equal(a.Next - 1, responses);
            a.Received.Clear();
            await AfterInputAsync();
        });

        Assert.InRange(accepted, responses / 10, responses / 2);
        await ExpectSoundAsync();
    }

    [Fact]
    public async Task A_mutated_replay_request_gets_exactly_its_messages_or_a_refusal()
    {
        await StartAsync();
        await AfterInputAsync();
        uint last = await FeedTest.LastAsync(Venue.Node.Host);
        var day = await RawReplay.FetchAsync(Venue.Node.Replay, 1, last);
        RawReplay replay = null;

        await Fuzzer.CheckAsync(200, () => _fuzzer.Overwritten([14, 14, 0, 0, 0, 0, 2, 0, 0, 0, 9, 0, 0, 0], 0), async request =>
        {
            if (replay is null)
                Assert.Equal("response 0", $"{await (replay = new RawReplay(Venue.Node.Replay)).ReadAsync()}");
            replay.Send(request);
            uint from = BitConverter.ToUInt32(request, 6), to = BitConverter.ToUInt32(request, 10);
            if (request is not [14, 14, ..])
            {
                // It may have become the start of a Login.
                if (request is [13, 26, ..])
                    replay.Send(new byte[12]);
                Assert.Null(await replay.ReadAsync());
                replay.Dispose();
                replay = null;
            }
            else if (from < 1 || from > to || to > last)
            {
                Assert.Matches("^response [1-9]", $"{await replay.ReadAsync()}");
            }
            else
            {
                for (uint number = from; number <= to; number++)
                    Assert.Equal(day[number - 1].Bytes, (await replay.ReadAsync()).Bytes);
            }
        });
        replay?.Dispose();
    }
}
