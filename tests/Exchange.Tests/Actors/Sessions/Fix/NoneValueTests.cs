using Exchange.Tests.Actors.Sessions.DropCopy;
using static Exchange.Tests.Actors.Sessions.Fix.CrossTests;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>A value that means "none" is taken as if it were left out.</summary>
public sealed class NoneValueTests : DropCopyTest
{
    [Fact]
    public async Task A_fix_order_and_its_replace_may_spell_out_what_they_do_not_want()
    {
        var (a, _, _, _) = await OpenWithCopiesAsync();
        string[] nones =
        [
            "110=0", "110=0.00", "111=0", "211=0.0", "8013=0", "9004=0", "11002=0", "11004=0", "11005=0", "11006=0",
            "20060=0", "27010=0", "1724=0", "453=0", "453=1|448=0", "453=1|448=0|447=P|452=3|2376=0",
        ];

        foreach (var (n, none) in nones.Index())
        {
            await a.AskAsync(Buy($"11=a{n}|38=10|44=10|{none}"), "150=0|110=|111=");
            await a.AskAsync(Replace($"11=b{n}|41=a{n}|38=20|44=10|{none}"), "150=5|110=|111=");
        }
        await a.AskAsync(Buy("11=aod|38=10|44=10|27010=3|110=0"), "150=0|110=");
        await a.AskAsync(Buy("11=mac|38=10|40=5|44=0"), "150=0|44=");
        await a.AskAsync(Replace("11=mac2|41=mac|38=20|40=5|44=0.00"), "150=5|44=");

        Assert.Equal(nones.Select(_ => "Buy 20 @ 10"), await Venue.BookAsync());
    }

    [Fact]
    public async Task A_value_that_asks_for_something_is_still_refused()
    {
        var (a, _, _, _) = await OpenWithCopiesAsync();
        (string Fields, string Text)[] faults =
        [
            ("9004=1", "unsupported"), ("211=-0.01", "unsupported"), ("8002=0", "unsupported"), ("18=0", "unsupported"),
            ("110=0.5", "invalid*(110)"), ("110=1", "invalid*minimum"), ("44=0", "invalid*(44)"),
            ("453=1|448=7", "invalid*(452)"),
        ];

        foreach (var (n, (fields, text)) in faults.Index())
            await a.AskAsync(Over(Buy($"11={n}|38=10|44=10"), fields), $"150=8|58={text}*");
        await a.AskAsync(Buy("11=ice|38=2000|44=10|111=100"), "150=0");
        await a.AskAsync(Replace("11=plain|41=ice|38=2000|44=10|111=0"), "35=9|58=invalid*(111)*");

        Assert.Equal(["Buy 100+1900 @ 10"], await Venue.BookAsync());
    }

    [Fact]
    public async Task A_cross_without_its_type_goes_by_its_subtype()
    {
        var (a, _, _, _) = await OpenWithCopiesAsync();

        foreach (int kind in Enumerable.Range(0, 6))
            await a.AskAsync(Cross($"571={kind}|828=|829={kind}"), $"150=F|828={(kind < 2 ? 1 : 6)}|829={kind}");
        await a.AskAsync(Cross("571=small|828=|32=1"), "150=8|58=below-lis*");
        await a.AskAsync(Cross("571=other|828=|829=6"), "150=8|58=invalid*(829)*");
    }

    [Fact]
    public async Task The_sweep_type_of_an_atp_order_counts_only_with_a_sweep()
    {
        var (a, _) = await OpenAsync();

        foreach (string flags in new[] { "0x08", "0x10", "0x20", "0xC0" })
            await a.AskAsync($"addx extended={flags}", "added status=0x40");
        foreach (string flags in new[] { "0x01", "0x02", "0x04", "0x0C" })
            await a.AskAsync($"addx extended={flags}", "added status=0x91");

        Assert.Equal(Enumerable.Repeat("Buy 100 @ 10", 4), await Venue.BookAsync());
    }
}
