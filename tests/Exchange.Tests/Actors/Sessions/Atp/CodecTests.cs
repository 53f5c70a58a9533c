using Exchange.Contracts.Atp;

namespace Exchange.Tests.Actors.Sessions.Atp;

[Trait(Tier.Name, Tier.Fast)]
public class CodecTests
{
    private static readonly Timestamp Time = Timestamp.FromUtc(new DateTime(2021, 10, 1, 8, 0, 0, DateTimeKind.Utc));
    private static readonly Price Limit = Price.Parse("14.625");
    private static readonly AtpParties Parties =
        new(new(AtpRole.Client, AtpQualifier.None, 0), new(AtpRole.ExecutionDecision, AtpQualifier.Algorithm, 1001), new(AtpRole.InvestmentDecision, AtpQualifier.Person, 2002));
    private static readonly AtpOrderAdd Add = new(new InstrumentId(2003), Side.Buy, new Quantity(1000), Limit, UserTag: 77, Marks: AtpMarks.Algorithmic, Parties: Parties);
    private static readonly AtpOrderModify Modify = new(2, Limit, new Quantity(3), 4, AtpMarks.DirectAccess, Parties, AtpCapacity.MatchedPrincipal);
    private static readonly AtpTrade Trade = new(1, new Quantity(400), Limit, Side.Buy, new TradeId(9001), 2, AtpLiquidity.Added, new InstrumentId(2003), Time, 77);

    private delegate T Reader<T>(ReadOnlySpan<byte> frame);

    [Fact]
    public void The_worked_examples_are_read_and_written_byte_for_byte()
    {
        Check(new AtpLogin("FIRM01", "example", 30, 1), AtpLogin.Read, Convert.FromHexString(
            "2f00010100000000044649524d303100" + "0000000000000000006578616d706c65" + "0000000000000000001e0001000000"));
        Check(new AtpLoginResponse(AtpLoginResult.Accepted, 1), AtpLoginResponse.Read, Convert.FromHexString("0c0002010000000001000000"));
        Check(Add, AtpOrderAdd.Read, Convert.FromHexString(
            "32000501000000d307010101e8030000" + "e45016000000000002014d0000000000" + "000002010000000012e903000033d207" + "0000"));
        Check(new AtpOrderAddResponse(1, new PublicId(501), AtpStatus.Acknowledged, default, Time, 77), AtpOrderAddResponse.Read, Convert.FromHexString(
            "2500060100000001000000f501000040" + "00000000000080f33dd9a9164d000000" + "0000000000"));
        Check(Trade, AtpTrade.Read, Convert.FromHexString(
            "31000b020000000100000090010000e4" + "5016000000000001292300000201d307" + "000080f33dd9a9164d00000000000000" + "00"));
    }

    [Fact]
    public void Every_other_message_agrees_with_the_tests_own_layouts()
    {
        const string Codes = "select1=1 select2=0x12 code2=1001 select3=0x33 code3=2002", At = "time=1633075200000000000";
        const string Modified = $"seq=9 ref=2 price=14.625 qty=3 tag=4 flags=4 capacity=3 {Codes}";
        Check(new AtpHeartbeat(), _ => default, AtpText.Encode("heartbeat seq=9"));
        Check(new AtpLogoutRequest(), _ => default, AtpText.Encode("leave seq=9"));
        Check(new AtpLogout(AtpLogoutReason.Inactivity, new string('x', 32)), AtpLogout.Read, AtpText.Encode($"logout seq=9 reason=4 text={new string('x', 32)}"));
        Check(new AtpOrderAddExtended(Add, new(5), new(6)), AtpOrderAddExtended.Read,
            AtpText.Encode($"addx seq=9 security=2003 qty=1000 price=14.625 tag=77 flags=2 display=5 min=6 {Codes}"));
        Check(new AtpOrderCancel(2, 3, AtpMarks.DirectAccess, Parties), AtpOrderCancel.Read, AtpText.Encode($"cancel seq=9 ref=2 tag=3 flags=4 {Codes}"));
        Check(Modify, AtpOrderModify.Read, AtpText.Encode($"modify {Modified}"));
        Check(new AtpOrderModifyExtended(Modify, new(5), new(6)), AtpOrderModifyExtended.Read, AtpText.Encode($"modifyx {Modified} display=5 min=6"));
        Check(new AtpTradeCapture(70_000, new(3), Limit, AtpCaptureType.TwapUncleared, AtpMarks.Algorithmic, 4, 5), AtpTradeCapture.Read,
            AtpText.Encode("capture seq=9 security=70000 qty=3 price=14.625 type=6 flags=2 account=4 tag=5"));
        Check(new AtpOrderCancelResponse(2, 3, AtpStatus.Cancelled(AtpCancelReason.Disconnect), Time, 4), AtpOrderCancelResponse.Read,
            AtpText.Encode($"cancelled seq=9 ref=2 request=3 status=0x68 tag=4 {At}"));
        Check(new AtpOrderModifyResponse(2, 3, AtpStatus.ModifiedToNothing, Time, 4), AtpOrderModifyResponse.Read, AtpText.Encode($"modified seq=9 ref=2 request=3 status=0xC2 tag=4 {At}"));
        Check(new AtpIcebergRefresh(2, new(3), new(4), new(5)), AtpIcebergRefresh.Read, AtpText.Encode("refresh seq=9 ref=2 first=3 id=4 qty=5"));
        Check(new AtpTradeBust(3, new(4), Limit, Side.Sell, new(5), Time), AtpTradeBust.Read, AtpText.Encode($"bust seq=9 ref=3 qty=4 price=14.625 side=2 trade=5 {At}"));
        Check(new AtpTradeCaptureResponse(AtpStatus.Rejected(AtpRejectReason.Internal), new(2), 3, 4), AtpTradeCaptureResponse.Read,
            AtpText.Encode("captured seq=9 status=0x9F trade=2 request=3 tag=4"));
    }

    [Fact]
    public void Business_messages_are_framed_read_and_written_without_allocating()
    {
        byte[] buffer = new byte[AtpFrame.MaxBytes];
        long Copy<T>(T message, Reader<T> read) where T : struct, IAtpMessage, IEquatable<T>
        {
            long allocated = 0;
            for (int round = 0; round < 2; round++)
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                bool isSame = AtpFrame.Write(buffer, 1, message) == AtpFrame.Measure(buffer, out _) && read(buffer).Equals(message);
                allocated = GC.GetAllocatedBytesForCurrentThread() - before;
                Assert.True(isSame);
            }
            return allocated;
        }

        long[] bytes =
        [
            Copy(Add, AtpOrderAdd.Read), Copy(new(Add, new(5)), AtpOrderAddExtended.Read), Copy(Modify, AtpOrderModify.Read), Copy(new(Modify, new(5)), AtpOrderModifyExtended.Read),
            Copy(default, AtpOrderCancel.Read), Copy(default, AtpTradeCapture.Read), Copy(Trade, AtpTrade.Read), Copy(default, AtpTradeBust.Read),
            Copy(default, AtpOrderAddResponse.Read), Copy(default, AtpOrderCancelResponse.Read), Copy(default, AtpOrderModifyResponse.Read),
            Copy(default, AtpIcebergRefresh.Read), Copy(default, AtpTradeCaptureResponse.Read),
        ];
        Assert.Equal(new long[13], bytes);
    }

    [Fact]
    public void What_does_not_fit_is_refused_and_a_password_is_never_printed()
    {
        Assert.Throws<ArgumentException>(() => AtpFrame.Write(new byte[99], 1, new AtpLogin("12345678901234567", "", 0, 1)));
        Assert.Throws<ArgumentException>(() => AtpFrame.Write(new byte[99], 1, new AtpLogin("A", "é", 0, 1)));
        Assert.Throws<ArgumentException>(() => AtpTrade.Read(AtpText.Encode("add")));
        Assert.Throws<ArgumentException>(() => AtpTrade.Read(AtpText.Encode("trade").AsSpan(..^1)));
        Assert.DoesNotContain("secret", new AtpLogin("A", "secret", 0, 1).ToString());
    }

    private static void Check<T>(T message, Reader<T> read, byte[] frame) where T : struct, IAtpMessage
    {
        byte[] written = [.. Enumerable.Repeat((byte)0xEE, 200)];
        Assert.Equal(frame, written[..AtpFrame.Write(written, AtpFrame.NumberOf(frame), message)]);
        Assert.Equal(message, read(frame));
        for (int length = 0; length <= written.Length; length++)
            Assert.Equal((length < frame.Length ? 0 : frame.Length, null), (AtpFrame.Measure(written.AsSpan(0, length), out string fault), fault));
    }
}
