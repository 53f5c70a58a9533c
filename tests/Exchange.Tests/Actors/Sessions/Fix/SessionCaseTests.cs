using System.Globalization;
using Exchange.Actors.Sessions.Fix;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>
/// FIX 4.2's session-level test cases, by their numbers. Case 1 is in <see cref="LogonTests"/>, cases 4 and 6 are in
/// <see cref="ConnectionTests"/>, 8 and 20 in <see cref="SequenceTests"/>, and more of 2 and 14 in
/// <see cref="BadMessageTests"/>.
/// </summary>
public class SessionCaseTests(SharedVenue shared) : IClassFixture<SharedVenue>
{
    [Theory]
    [InlineData("GET / HTTP/1.1\r\n\r\n")]
    [InlineData("8=FIX.4.2|9=5|35=0|10=000|")]
    [InlineData("8=FIX.4.2|9=5|35=0|10=16|")]
    [InlineData("8=FIX.4.2|9=4|35=0|10=161|")]
    [InlineData("8=FIX.4.2|9=40|35=0|10=161|")]
    [InlineData("8=FIX.4.2|9=0|10=198|")]
    [InlineData("8=FIX.4.2|9=-5|35=0|10=161|")]
    [InlineData("8=FIX.4.2|9=5|34=2|10=162|")]
    [InlineData("35=0|8=FIX.4.2|34=2|58=FIX it|10=162|8=")]
    public async Task Cases2_and_3_a_garbled_message_is_ignored_and_asked_for_again(string garbled)
    {
        var a = await shared.LogOnAsync();

        a.SendRaw(garbled + a.Frame("35=1|34=3|112=behind"));
        await a.ExpectAsync("35=2|7=2|16=0");
        await a.AskAsync($"35=1|34=2|{Repeat}|112=again", "35=0|112=again", "35=0|112=behind");
    }

    [Fact]
    public async Task Case2_only_so_much_is_ignored()
    {
        var a = await shared.LogOnAsync();

        a.SendRaw(new string('x', FixGarbled.MaxBytes + 1));
        await a.ExpectAsync("35=5|58=more than 64 KiB in a row were garbled*");
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 3)]
    public async Task Case2g_a_possible_duplicate_needs_its_first_time(int number, int next)
    {
        var a = await shared.LogOnAsync();

        await a.AskAsync(Buy($"34={number}|43=Y|11=a|38=1|44=10"), $"35=3|45={number}|371=122|373=1");
        await a.AskAsync($"35=1|34={next}|112=next", "35=0|112=next");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Case2f_a_possible_duplicate_cannot_have_been_sent_first_in_the_future(int number)
    {
        var a = await shared.LogOnAsync();
        string later = DateTime.UtcNow.AddHours(1).ToString("yyyyMMdd-HH:mm:ss", CultureInfo.InvariantCulture);

        await a.AskAsync($"35=0|34={number}|43=Y|122={later}", $"35=3|45={number}|373=10", "35=5|58=SendingTime*");
        await a.ExpectClosedAsync();
    }

    [Fact]
    public async Task Case7_a_reject_uses_its_number_and_gets_no_answer()
    {
        var a = await shared.LogOnAsync();

        a.Send("35=3|45=1|373=5|58=no");
        await a.AskAsync("35=1|112=next", "35=0|34=2|112=next");
    }

    [Fact]
    public async Task Case10_a_gap_fill_has_its_place_in_the_sequence()
    {
        var a = await shared.LogOnAsync();

        await a.AskAsync("35=4|34=5|123=Y|36=20", "35=2|7=2|16=0");
        a.Send("35=4|34=2|123=Y|36=5", "35=4|34=2|43=Y|123=Y|36=99");
        await a.AskAsync("35=1|34=20|112=next", "35=0|112=next");
        await a.AskAsync("35=4|34=21|123=Y|36=21", "35=3|45=21|371=36|373=5");
        await a.AskAsync("35=4|34=1|123=Y|36=99", "35=5|58=MsgSeqNum (34) is 1 where 22 is due");
    }

    [Theory]
    [InlineData("34=0")]
    [InlineData("34=1|123=N")]
    [InlineData("34=500")]
    public async Task Case11_the_number_of_a_sequence_reset_means_nothing(string fields)
    {
        var a = await shared.LogOnAsync();

        a.Send($"35=4|{fields}|36=25", $"35=4|{fields}|36=25");
        await a.AskAsync($"35=4|{fields}|36=24", "35=3|34=2|372=4|371=36|373=5");
        await a.AskAsync("35=1|34=25|112=next", "35=0|112=next");
    }

    [Theory]
    [InlineData("35=0|999=x", "371=999|373=0")]
    [InlineData("35=0|0=x", "371=0|373=0")]
    [InlineData("35=0|-1=x", "371=-1|373=0")]
    [InlineData("35=1|112=x|5000=x", "371=5000|373=0")]
    [InlineData("35=2|7=1|16=0|101=x", "371=101|373=0")]
    [InlineData("35=5|999=x", "371=999|373=0")]
    [InlineData("35=H|11=a|54=1|240=x", "371=240|373=0")]
    [InlineData("35=0|55=ALPHp", "371=55|373=2")]
    [InlineData("35=j|372=8|380=0|112=x", "371=112|373=2")]
    [InlineData("35=0|112=", "371=112|373=4")]
    [InlineData("35=0|56=", "371=56|373=1")]
    [InlineData("35=1|112=x|112=y", "371=112|373=")]
    [InlineData("35=1|0112=x", "58=*tag=value*")]
    [InlineData("35=H|11=a|54=1|354=2|355=abc", "371=354|373=5")]
    [InlineData("35=H|11=a|54=1|354=10|355=abc", "371=354|373=5")]
    [InlineData("35=H|11=a|54=1|354=x|355=abc", "371=354|373=6")]
    [InlineData("35=H|11=a|354=3|54=1|355=abc", "371=355|373=1")]
    [InlineData("35=H|11=a|54=1|355=abc", "371=354|373=1")]
    public async Task Case14_a_bad_field_is_rejected_and_counted(string message, string reject)
    {
        var a = await shared.LogOnAsync();

        await a.AskAsync(message, $"35=3|45=2|{reject}");
        await a.AskAsync("35=1|112=next", "35=0|112=next");
    }

    [Fact]
    public async Task A_request_may_carry_any_tag_of_fix_42_as_in_the_first_release()
    {
        var a = await shared.LogOnAsync();

        await a.AskAsync("35=H|11=unknown|54=1|112=x|75=20260302|198=other", "35=8|58=unknown-order*");
    }

    [Fact]
    public async Task Cases14g_and_15_fields_come_in_any_order_but_the_header_comes_first()
    {
        var a = await shared.LogOnAsync();
        var sent = new FixMessage(a.Frame("35=0"));
        string header = $"56=EXCHANGE|52={sent[52]}|49={sent[49]}";

        a.SendRaw(RawFix.Seal($"35=1|{header}|34=2|112=any|") + RawFix.Seal($"35=1|112=late|{header}|34=3|"));
        await a.ExpectAsync("35=0|112=any", "35=3|45=3|371=56|58=*order*");
    }

    [Theory]
    [InlineData("35=1", "35=3")]
    [InlineData("35=H|11=a|54=Z", "35=3")]
    [InlineData("35=R|131=q|146=2|55=A|55=B", "35=j|380=3")]
    public async Task Case18_a_reject_goes_back_along_the_route_of_its_message(string message, string reject)
    {
        var a = await shared.LogOnAsync();

        var first = await a.AskAsync(
            $"{message}|50=a|142=b|115=c|116=d|144=e", $"{reject}|57=a|143=b|128=c|129=d|145=e|50=|115=");
        await a.AskAsync($"{message}|57=a|143=b|128=c|129=d|145=e", $"{reject}|50=a|142=b|115=c|116=d|144=e|57=|129=");
        await a.AskAsync("35=2|7=2|16=2", $"{first.Content}|43=Y");
    }

    [Fact]
    public async Task Case21_a_repeating_group_may_be_empty()
    {
        var a = await shared.LogOnAsync();

        await a.AskAsync(Buy("11=a|38=1|44=10|59=3|453=0|78=0"), "150=0");
    }

    [Theory]
    [InlineData("354=3|355=a|b")]
    [InlineData("354=8|355=a|111=20")]
    [InlineData("354=13|355=|43=Y|10=000||93=1|89=|")]
    public async Task A_data_field_may_hold_any_bytes(string data)
    {
        var a = shared.Connect();
        var sent = new FixMessage(a.Frame("35=0"));
        string header = $"49={sent[49]}|52={sent[52]}|56=EXCHANGE";

        a.SendRaw(RawFix.Seal(
            $"35=A|34=1|{header}|98=0|108=30|95=7|96=a|554=b|383=4096|384=2|372=D|385=S|372=8|385=R|554=test-a|"));
        await a.ExpectAsync("35=A");
        a.SendRaw(RawFix.Seal(
            $"35=D|34=2|{header}|11=a|55=ALPHp|54=1|60=20260302-09:00:00|40=2|38=5000|44=9.9|{data}|"));
        await a.ExpectAsync("150=0|151=5000|111=");
    }
}
