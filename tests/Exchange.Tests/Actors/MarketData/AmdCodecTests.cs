using Exchange.Contracts.Amd;

namespace Exchange.Tests.Actors.MarketData;

[Trait(Tier.Name, Tier.Fast)]
public sealed class AmdCodecTests
{
    private static readonly Timestamp Time = new(1_633_075_200_000_000);
    private static readonly InstrumentId Id = new(2003);
    private static readonly OrderAdd Add = new(Id, Side.Buy, new(1000), Price.Parse("14.625"), new(501), Time, 1);
    private static readonly Trade Fill = new(Id, TradeType.Visible, new(400), Add.Price, new(501), new(9001), Time, new("AQXE"), new(0x022BD2B1), 1);

    [Fact]
    public void The_worked_examples_are_read_and_written_byte_for_byte()
    {
        var definition = new SecurityDefinition(Id, new("VODl"), new("GB00BH4HKS39"), new("GBX"), new("XLON"), 6, SecurityFeatures.MarketAtClose | SecurityFeatures.AuctionOnDemand);

        Check("01010601000000", [1, .. Bytes(1, default(Heartbeat))], default(Heartbeat));
        Check(
            "0202220a000000d30701e8030000e450160000000000f5010000000080f33dd9a91601"
            + "052e0b000000d3070190010000e450160000000000f501000029230000000080f33dd9a91641515845b1d22b0201",
            [2, .. Bytes(10, Add), .. Bytes(11, Fill)], Add, Fill);
        Check(
            "01084102000000d307564f446c000047423030424834484b533339474258584c4f4e061100000000000000000000000000000000000000000000ca9a3b0000000009",
            [1, .. Bytes(2, definition)], definition);
    }

    [Theory]
    [InlineData("")]
    [InlineData("00")]
    [InlineData("02010601000000")]
    [InlineData("0101060100000000")]
    [InlineData("01010001000000")]
    [InlineData("01020601000000")]
    [InlineData("01010701000000")]
    public void A_malformed_packet_has_no_messages(string hex) => Assert.False(AmdCodec.TryOpenPacket(Convert.FromHexString(hex), out _));

    [Fact]
    public void Later_versions_longer_messages_and_unknown_types_are_stepped_over()
    {
        byte[] longer = [.. Bytes(1, Add), 9, 9];
        longer[1] += 2;

        Assert.Equal([Add, null, Fill], Decode([3, .. longer, 34, 6, 2, 0, 0, 0, .. Bytes(3, Fill)]));
    }

    [Fact]
    public void Text_is_cut_to_its_field_and_kept_to_ASCII() =>
        Assert.Equal("LONG?S", AmdCodec.Read<SecurityDefinition>(Bytes(1, default(SecurityDefinition) with { Umtf = new("LONGéSYMBOL-BEYOND-SIXTEEN") })).Umtf.ToString());

    [Fact]
    public void Reading_and_writing_allocate_nothing()
    {
        byte[] buffer = new byte[64];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            AmdCodec.Write(buffer, 1, AmdCodec.Read<Trade>(buffer.AsSpan(0, AmdCodec.Write(buffer, 1, Fill))));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Allocated();

        Assert.Equal(0, Allocated());
    }

    private static void Check(string hex, byte[] written, params object[] messages)
    {
        Assert.Equal(hex, Convert.ToHexStringLower(written));
        Assert.Equal(messages, Decode(Convert.FromHexString(hex)));
    }

    private static List<object> Decode(byte[] packet)
    {
        Assert.True(AmdCodec.TryOpenPacket(packet, out var messages));
        var decoded = new List<object>();
        foreach (var message in messages)
            decoded.Add(AmdCodec.Decode(message));
        return decoded;
    }

    private static byte[] Bytes<T>(uint sequence, T message) where T : struct, IAmdMessage<T>
    {
        byte[] buffer = [.. Enumerable.Repeat((byte)0xEE, 100)];
        return buffer[..AmdCodec.Write(buffer, sequence, message)];
    }
}
