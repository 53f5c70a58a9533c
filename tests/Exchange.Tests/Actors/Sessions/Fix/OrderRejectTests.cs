using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>Requests that are sound FIX, but that the venue cannot act on.</summary>
public class OrderRejectTests(SharedVenue shared) : IClassFixture<SharedVenue>
{
    [Theory]
    [InlineData("11=123456789012345678901", "58=invalid: ClOrdID*")]
    [InlineData("55=alphp", "103=1|55=alphp|58=unknown-instrument*")]
    [InlineData("55=", "58=invalid: Symbol*")]
    [InlineData("22=4|48=FRTEST000016|15=EUR", "58=invalid: IDSource*SecurityExchange*")]
    [InlineData("22=4|48=FRTEST000016|15=EUR|207=XLON", "103=1")]
    [InlineData("22=5|48=NONE.PA", "103=1")]
    [InlineData("55=BETAl|15=GBP", "58=invalid: Currency (15) must be GBX*")]
    [InlineData("54=5", "54=5|58=invalid: Side*")]
    [InlineData("38=0", "58=invalid: OrderQty*")]
    [InlineData("38=1.5", "58=invalid: OrderQty*")]
    [InlineData("44=-10", "58=invalid: Price*")]
    [InlineData("44=10.000001", "58=invalid: Price*")]
    [InlineData("44=", "58=invalid*price*")]
    [InlineData("44=10.001", "58=tick*")]
    [InlineData("44=20", "58=collar*")]
    [InlineData("111=1", "58=iceberg-size*")]
    [InlineData("40=1", "58=invalid: OrdType*")]
    [InlineData("59=1", "58=invalid: TimeInForce*")]
    [InlineData("59=6", "58=invalid*expiry*")]
    [InlineData("59=6|126=20260302-08:59:59", "58=invalid*expiry*")]
    [InlineData("59=6|126=20260302-12:00:00|432=20260302", "58=invalid*expiry*")]
    [InlineData("59=3|27010=1", "58=invalid*")]
    [InlineData("18=M|55=|22=4|48=FRTEST000016|15=EUR|207=XPAR", "55=ALPHp|22=4|48=FRTEST000016|15=EUR|207=XPAR|40=2|44=10")]
    [InlineData("18=M|59=6|126=20260302-12:00:00|110=2|111=5|1=C|47=A", "15=EUR|59=6|126=20260302-12:00:00.000000|110=2|111=5|1=C|47=A")]
    [InlineData("40=1|59=1|47=Z|22=1|48=X|432=soon", "40=|59=|47=|22=|432=")]
    [InlineData("18=M", "58=unsupported*18*")]
    [InlineData("27010=5", "58=unsupported*27010*")]
    [InlineData("97=Y", "58=unsupported*PossResend*")]
    [InlineData("21=3", "58=invalid: HandlInst*")]
    [InlineData("1=X", "58=invalid: Account*")]
    [InlineData("47=Z", "58=invalid: OrderCapacity*")]
    [InlineData("1724=1", "58=invalid: DEAFlag*")]
    [InlineData("8015=3", "58=invalid: OrderAttribute*")]
    [InlineData("453=1|448=4294967296|452=3", "58=invalid: PartyID *")]
    [InlineData("453=1|448=7|452=3|2376=22", "58=invalid: PartyRoleQualifier*")]
    [InlineData("453=2|448=7|452=3|448=8|452=3", "58=invalid: PartyRole *")]
    [InlineData("448=7|452=3", "58=invalid: PartyID (448)*NoPartyIDs*")]
    public async Task A_new_order_is_rejected_with_its_cause(string fields, string reject)
    {
        var a = await shared.LogOnAsync();

        await a.AskAsync(Over(Buy("11=a|38=10|44=10"), fields), $"35=8|150=8|39=8|14=0|151=0|{reject}");
        Assert.Empty(await shared.Venue.BookAsync());
    }

    [Theory]
    [InlineData("41=none", "37=0|39=8|102=1|58=unknown-order*")]
    [InlineData("11=a", "39=0|102=2|58=duplicate*")]
    [InlineData("54=2", "39=0|102=2|58=invalid: Side*")]
    [InlineData("55=ALPHp", "58=invalid: Symbol*")]
    [InlineData("44=", "58=invalid: Price*")]
    [InlineData("59=3", "58=invalid: TimeInForce*")]
    [InlineData("27010=1", "58=invalid: AquisOrderAttribute*")]
    [InlineData("111=5", "58=invalid*iceberg*")]
    [InlineData("1=C", "58=invalid: Account (1) cannot change")]
    [InlineData("97=Y", "58=unsupported*PossResend*")]
    public async Task A_replace_is_rejected_and_leaves_the_order_as_it_was(string fields, string reject)
    {
        var a = await shared.LogOnAsync();
        await a.AskAsync(Buy("11=a|55=DELTo|38=10|44=134"), "150=0");

        await a.AskAsync(Over(Replace("11=b|41=a|55=DELTo|38=20|44=133"), fields), $"35=9|434=2|{reject}");
        await a.AskAsync(Cancel("11=c|41=a|55=DELTo"), "150=4|38=10|44=134");
    }

    [Fact]
    public async Task A_cancel_does_not_fail_over_tags_that_only_an_order_has()
    {
        var a = await shared.LogOnAsync();
        await a.AskAsync(Buy("11=a|55=DELTo|38=10|44=134"), "150=0");

        await a.AskAsync(Cancel("11=b|41=a|55=DELTo|47=I|18=M|100=AQXE|9004=1|21=3"), "150=4|47=P");
        await a.AskAsync("35=q|11=c|530=7|100=AQXE", "35=r|531=7");
    }
}
