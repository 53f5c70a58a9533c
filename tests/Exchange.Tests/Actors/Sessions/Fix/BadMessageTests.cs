using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>Whatever a logged-on member gets wrong, it is told the cause and the others trade on.</summary>
public class BadMessageTests(SharedVenue shared) : IClassFixture<SharedVenue>
{
    private const string Order = "35=D|11=a|55=ALPHp|54=1|60=20260302-09:00:00|40=2|38=1|44=10";

    [Theory]
    [InlineData("35=D|55=ALPHp|54=1|60=20260302-09:00:00|40=2|38=1|44=10", "35=3|372=D|371=11|373=1|58=*missing: ClOrdID (11)")]
    [InlineData(Order + "|111=ten", "35=3|371=111|373=6|58=*MaxFloor (111)")]
    [InlineData(Order + "|126=20261332-09:00:00", "35=3|371=126|373=6|58=*ExpireTime (126)")]
    [InlineData(Order + "|1=", "35=3|371=1|373=4|58=*Account (1)")]
    [InlineData(Order + "|38=2", "35=3|371=38|58=*more than once: OrderQty (38)")]
    [InlineData(Order + "|9999=1", "35=3|371=9999|373=0|58=*9999*")]
    [InlineData(Order + "|453=2|448=7|452=3", "35=3|371=453|58=*NoPartyIDs (453)")]
    [InlineData(Order + "|453=1|452=3|448=7", "35=3|58=*453*")]
    [InlineData(Order + "|junk", "35=3|372=D|58=*tag=value*")]
    [InlineData(Order + "|x=1", "35=3|372=D|58=*tag=value*")]
    [InlineData(Order + "|52=", "35=3|371=52|373=1")]
    [InlineData(Order + "|52=noon", "35=3|371=52|373=6")]
    [InlineData(Order + "|43=maybe", "35=3|371=43|373=6")]
    [InlineData("35=D|11=a|55=ALPHp|54=Z|60=20260302-09:00:00|40=2|38=1|44=10", "35=3|371=54|373=5|58=*Side (54)")]
    [InlineData("35=H|11=a|54=Z", "35=3|371=54|373=5")]
    [InlineData("35=q|11=a|530=Z", "35=3|371=530|373=5")]
    [InlineData("35=4|123=Y|36=9|52=noon", "35=3|371=52|373=6")]
    [InlineData("35=ZZ", "35=3|372=ZZ|373=11|58=*MsgType*")]
    [InlineData("35=R|131=quote", "35=j|372=R|380=3|58=unsupported*")]
    [InlineData("35=8", "35=j|372=8|380=3")]
    [InlineData("35=1", "35=3|371=112|373=1")]
    [InlineData("35=2|7=1", "35=3|371=16|373=1")]
    [InlineData("35=2|7=0|16=0", "35=3|371=7|373=5|58=*1 to 1")]
    [InlineData("35=2|7=9|16=0", "35=3|371=7|373=5")]
    [InlineData("35=2|7=1|16=-1", "35=3|58=*EndSeqNo*")]
    [InlineData("35=4|123=Y|36=1", "35=3|371=36|373=5")]
    public async Task A_message_that_breaks_the_protocol_is_rejected_and_counted(string message, string reject)
    {
        var a = await shared.LogOnAsync();

        await a.AskAsync(message, $"45=2|{reject}");
        await a.AskAsync("35=1|112=next", "35=0|112=next");
        await shared.ExpectOthersTradeAsync();
    }

    [Theory]
    [InlineData("35=0|34=1", "58=MsgSeqNum*")]
    [InlineData("35=2|34=1|7=1|16=0", "58=MsgSeqNum*")]
    [InlineData("35=0|34=", "58=MsgSeqNum*")]
    [InlineData("35=0|34=0", "58=MsgSeqNum*")]
    [InlineData("35=0|34=99999999999999999999", "58=MsgSeqNum*")]
    [InlineData("35=A|98=0|108=30|141=Y", "58=a second Logon*")]
    [InlineData(Order + "|49=B-FIX", "35=3|373=9", "58=CompID*")]
    [InlineData(Order + "|56=OTHER", "35=3|373=9", "58=CompID*")]
    [InlineData(Order + "|52=20200101-00:00:00", "35=3|373=10", "58=SendingTime*")]
    public async Task A_message_that_breaks_the_session_gets_a_logout(string message, params string[] replies)
    {
        var a = await shared.LogOnAsync();

        (await a.AskAsync(message, replies)).Match("35=5");
        await a.ExpectClosedAsync();
        await shared.ExpectOthersTradeAsync();
    }

    [Theory]
    [InlineData("8=FIX.4.4|9=5|35=0|10=163|", "BeginString (8) must be FIX.4.2")]
    [InlineData("junk8=FIXT.1.1|9=5|35=0|10=163|", "BeginString (8) must be FIX.4.2")]
    [InlineData("8=FIX.4.2|9=8193|", "BodyLength (9)*8192")]
    public async Task Another_version_or_too_long_a_frame_gets_a_logout_and_loses_nothing_before_it(string bytes, string cause)
    {
        var a = await shared.LogOnAsync();

        a.SendRaw(a.Frame("35=1|112=before") + bytes);
        await a.ExpectAsync("35=0|112=before", $"35=5|58={cause}");
        await a.ExpectClosedAsync();
        await a.LogOnAgainAsync("35=A|34=4");
        await shared.ExpectOthersTradeAsync();
    }

    [Fact]
    public async Task Header_tags_outside_the_dialect_are_ignored()
    {
        var a = await shared.LogOnAsync();

        await a.AskAsync("35=H|142=LDN|143=PAR|144=X|369=1|11=none|54=1", "35=8|103=5");
        await a.AskAsync("35=1|142=LDN|369=2|112=next", "35=0|112=next");
    }

    [Fact]
    public async Task Frames_may_be_split_anywhere_or_joined()
    {
        var a = shared.Connect();
        foreach (char c in a.Frame(a.Logon()))
            a.SendRaw(c.ToString());
        await a.ExpectAsync("35=A");

        // The answer to the first message shows that the venue has read the start of the second.
        for (int cut = 1; cut < 80; cut++)
        {
            string whole = a.Frame("35=1|112=whole"), split = a.Frame($"35=1|112=cut at {cut}");
            a.SendRaw(whole + split[..cut]);
            await a.ExpectAsync("112=whole");
            a.SendRaw(split[cut..]);
            await a.ExpectAsync($"112=cut at {cut}");
        }
        string[] ids = [.. Enumerable.Range(0, 20).Select(i => $"112={i}{new string('x', 8_000)}")];
        a.Send(ids.Select(id => $"35=1|{id}"));
        await a.ExpectAsync(ids);
    }

    [Fact]
    public async Task Every_mangled_request_gets_one_valid_answer()
    {
        string[] values = ["", "0", "-1", "+1", " 1", "1 ", "1.", ".", "1e3", "1,0", "2", "6", "Y", "é", "\0", "1\0", "=", "99999999999999999999999999999999", "0.000001",
            "00010101", "99991231", "00010101-00:00:00", "99991231-23:59:59.999999999", "20260302-23:59:60", "20260302-09:00:00Z", new string('9', 3_000)];
        string[] requests =
        [
            Buy("38=2000|44=9|111=100|59=6|126=20260302-12:00:00|1=C|47=A|21=1|15=EUR|207=XPAR|453=1|448=7|447=P|452=3|2376=23|1724=5|8015=2 4|27010=0|115=X"),
            Buy("38=1|44=9|59=6|432=20260303|22=4|48=FRTEST000016|15=EUR|207=XPAR"),
            Replace("41=base|38=5|44=9|110=1|126=20260302-12:00:00|432=20260303|453=1|448=7|452=3"),
            Cancel("41=none|38=1"),
            "35=H|54=1|55=ALPHp|38=1|44=1",
            "35=q|530=1|55=BETAl|54=1",
        ];
        var a = await shared.LogOnAsync();
        await a.AskAsync(Buy("11=base|38=1|44=9"), "150=0");

        var mangled = from request in requests
                      let fields = request.Split('|')
                      from at in Enumerable.Range(1, fields.Length - 1)
                      from value in values
                      where (fields[at], value) != ("54=1", "2") // A sell would trade.
                      select string.Join('|', fields.Select((field, i) => i == at ? $"{field.Split('=')[0]}={value}" : field));
        foreach (string[] some in mangled.Select((request, id) => $"{request}|11={id}").Chunk(100))
        {
            a.Send(some);
            foreach (string _ in some)
            {
                var answer = await a.ExpectAsync("35=*");
                Assert.True(answer[35] is "3" or "8" or "9" or "r" && (answer[58] ?? answer[533]) is not null || answer[150] == "0", answer.ToString());
            }
        }
        await shared.Venue.ExpectQuietAsync(a);
        await shared.ExpectOthersTradeAsync();
    }
}
