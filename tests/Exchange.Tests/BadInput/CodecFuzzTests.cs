using System.Buffers;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using Exchange.Actors.Journal;
using Exchange.Contracts.Amd;
using Exchange.Contracts.Atp;
using Exchange.Node.Server.Gateway;
using Exchange.Tests.Actors.Hosting;

namespace Exchange.Tests.BadInput;

/// <summary>The binary formats and the framing, without a venue.</summary>
[Trait(Tier.Name, Tier.Fast)]
public sealed class CodecFuzzTests
{
    private readonly Fuzzer _fuzzer = new();

    [Fact]
    public Task Fix_frames_are_sound_and_the_same_however_the_bytes_arrive()
    {
        string stream = string.Concat(FixFuzzTests.Messages.Take(4).Select(message => RawFix.Seal($"{message}|")));
        return CheckFramingAsync(Encoding.Latin1.GetBytes(stream.Replace('|', '\u0001')), bytes => FixGateway.Frames(bytes), frame =>
        {
            string text = Encoding.Latin1.GetString(frame);
            string body = text[(text.IndexOf('\u0001', 10) + 1)..^7];
            Assert.Matches($@"^8=FIX\.4\.2\x019=0*{body.Length}\x0135=[^\x01]", text);
            Assert.EndsWith($"\u000110={frame[..^7].Sum(each => each) % 256:D3}\u0001", text, StringComparison.Ordinal);
        });
    }

    [Fact]
    public Task Atp_frames_are_sound_and_the_same_however_the_bytes_arrive()
    {
        string[] names = ["heartbeat", "login", "welcome", "logout", "add", "added", "cancel", "cancelled", "modify", "modified", "trade", "bust", "capture", "captured", "addx", "modifyx", "refresh"];
        var readers = typeof(AtpFrame).Assembly.GetTypes().Where(type => type.IsValueType && type.IsAssignableTo(typeof(IAtpMessage)) && type.GetMethod("Read") is not null)
            .ToDictionary(type => ((IAtpMessage)Activator.CreateInstance(type)).Type, type => typeof(CodecFuzzTests).GetMethod(nameof(ReaderOf), BindingFlags.NonPublic | BindingFlags.Static)
                .MakeGenericMethod(type).Invoke(null, []) as Func<byte[], string>);
        return CheckFramingAsync([.. names.SelectMany(AtpText.Encode)], bytes => new FrameReader(bytes, AtpFrame.Measure, 1024), frame =>
        {
            Assert.NotEmpty(AtpText.Describe(frame));
            if (readers.TryGetValue(AtpFrame.TypeOf(frame), out var read))
                Assert.NotEmpty(read(frame));
        });
    }

    [Fact]
    public void A_feed_packet_that_opens_can_be_decoded_shown_and_applied()
    {
        byte[][] messages = [.. Enumerable.Range(1, 18).Select(type => (byte[])[(byte)type, (byte)AmdCodec.LengthOf((AmdType)type), .. Enumerable.Repeat((byte)1, AmdCodec.LengthOf((AmdType)type) - 2)])];
        var market = new FeedMarket();
        int opened = 0;
        Fuzzer.Check(20_000, () => _fuzzer.Bytes([3, .. _fuzzer.Pick(messages), .. _fuzzer.Pick(messages), .. _fuzzer.Pick(messages)]), packet =>
        {
            if (!AmdCodec.TryOpenPacket(packet, out var all))
                return;
            if (++opened % 100 == 0)
                market.Clear();
            foreach (var message in all)
            {
                Assert.Equal(message[0] is >= 1 and <= 18, AmdCodec.Decode(message)?.ToString() is not null);
                market.Apply(message);
            }
            if (market.Find(new InstrumentId(0x0101)) is { } book)
                Assert.All([Side.Buy, Side.Sell], side => Assert.Equal(book.Orders(side).Sum(order => order.Quantity.Raw), book.Levels(side).Sum(level => level.Shares)));
        });
        Assert.InRange(opened, Fuzzer.Times(5_000), Fuzzer.Times(15_000));
    }

    [Fact]
    public void A_row_with_a_right_checksum_is_read_or_refused_with_its_place_in_little_memory()
    {
        byte[][] records = [.. Records.Types.OrderBy(type => type.Key).Select(type => Written(Sample(type.Value)))];
        Assert.All(records, record => Assert.Single(RowFormat.Open(RowFormat.Seal(record))));
        int refused = 0;
        Fuzzer.Check(10_000, () => _fuzzer.Bytes([.. _fuzzer.Pick(records), .. _fuzzer.Pick(records)]), bytes =>
        {
            try
            {
                object[] read = [.. RowFormat.Open(RowFormat.Seal(bytes))];
                Assert.Equal(read.Length, Records.Read(read.SelectMany(Written).ToArray()).Count());
            }
            catch (JournalFormatException fault)
            {
                refused++;
                Assert.Matches(@"^(the record at byte \d+ is malformed: .|record type \d+ is unknown)", fault.Message);
            }
            Assert.InRange(Fuzzer.Allocated(() => Record.Exception(() => RowFormat.Open(RowFormat.Seal(bytes)).Count())), 0, 64 * 1024);
        });
        Assert.InRange(refused, Fuzzer.Times(2_000), Fuzzer.Times(9_500));
    }

    [Fact]
    public void A_record_that_is_nil_or_cut_short_or_nested_without_end_is_refused()
    {
        var (number, type) = Records.Types.First(each => each.Value.GetProperties().Any(field => field.PropertyType == typeof(object)) && each.Value.IsClass);
        byte[] marker = [0x92, .. Written(new Accepted(new Timestamp(5), new OrderId(7)))];
        object outer = Sample(type);
        Samples.FieldsOf(type).First(field => field.FieldType == typeof(object)).SetValue(outer, new Accepted(new Timestamp(5), new OrderId(7)));
        byte[] whole = Written(outer), opening = [.. whole[..whole.AsSpan().IndexOf(marker)], 0x92];

        Assert.Contains("at byte 0 is malformed", Assert.Throws<JournalFormatException>(() => Records.Read(new byte[] { 0xCD, (byte)(number >> 8), (byte)number, 0xC0 }).Count()).Message);
        Assert.Contains(" lacks its ", Assert.Throws<JournalFormatException>(() => Records.Read(new byte[] { 0xCD, (byte)(number >> 8), (byte)number, 0x90 }).Count()).Message);
        Assert.Contains("depth", Assert.Throws<JournalFormatException>(() => Records.Read(Enumerable.Repeat(opening, 100_000).SelectMany(bytes => bytes).ToArray()).Count()).Message);
        Assert.Throws<JournalFormatException>(() => Records.Read((byte[])[0x14, 0x93, 5, 7, .. Enumerable.Repeat((byte)0x91, 500_000)]).Count());
    }

    private static Func<byte[], string> ReaderOf<T>()
    {
        var read = typeof(T).GetMethod("Read").CreateDelegate<Func<ReadOnlySpan<byte>, T>>();
        return frame => read(frame).ToString();
    }

    private static object Sample(Type type)
    {
        if (type == typeof(object))
            return new Accepted(new Timestamp(5), new OrderId(7));
        if (type == typeof(ReadOnlyMemory<byte>))
            return new ReadOnlyMemory<byte>([1, 2, 3]);
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsArray)
        {
            var items = Array.CreateInstance(type.GetElementType(), 1);
            items.SetValue(Sample(type.GetElementType()), 0);
            return items;
        }
        if (!type.IsDefined(typeof(MessagePack.MessagePackObjectAttribute), inherit: false))
            return new Samples().Of(type);
        object value = RuntimeHelpers.GetUninitializedObject(type);
        foreach (var field in Samples.FieldsOf(type))
            field.SetValue(value, Sample(field.FieldType));
        return value;
    }

    private static byte[] Written(object record)
    {
        var buffer = new ArrayBufferWriter<byte>();
        Records.Write(buffer, record);
        return buffer.WrittenSpan.ToArray();
    }

    private Task CheckFramingAsync(byte[] good, Func<Stream, FrameReader> open, Action<byte[]> isSound) => Fuzzer.CheckAsync(2_000, () => _fuzzer.Bytes(good), async bytes =>
    {
        var (frames, fault) = await ReadAllAsync(open(new MemoryStream(bytes)));
        var (trickled, sameFault) = await ReadAllAsync(open(new Trickle(bytes, _fuzzer.Random)));
        byte[] taken = [.. frames.SelectMany(frame => frame)];

        Assert.True(bytes.AsSpan().StartsWith(taken) && taken.AsSpan().SequenceEqual([.. trickled.SelectMany(frame => frame)]));
        Assert.Equal((frames.Count, fault), (trickled.Count, sameFault));
        int end = 0;
        foreach (byte[] changed in frames.Where(frame => (end += frame.Length) > bytes.AsSpan().CommonPrefixLength(good)).Take(2))
            isSound(changed);
    });

    private static async Task<(List<byte[]> Frames, string Fault)> ReadAllAsync(FrameReader reader)
    {
        var frames = new List<byte[]>();
        while (await reader.ReadAsync(default) is { Length: > 0 } more)
            frames.AddRange(more);
        return (frames, reader.Fault);
    }

    private sealed class Trickle(byte[] bytes, Random random) : MemoryStream(bytes)
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            base.ReadAsync(buffer[..Math.Min(buffer.Length, random.Next(1, 20))], cancellationToken);
    }
}
