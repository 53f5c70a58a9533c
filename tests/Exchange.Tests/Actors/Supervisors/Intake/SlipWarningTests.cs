namespace Exchange.Tests.Actors.Supervisors.Intake;

public sealed class SlipWarningTests : IntakeTest
{
    private const string UnknownCcp = "is none of the CCPs in the setting exchange.atp-ccps: EUROCCP, LCH, XCLEAR";

    [Fact]
    public async Task An_action_is_done_with_a_warning_for_each_likely_slip()
    {
        await Venue.StartAsync();
        (string Words, string Warning)[] cases =
        [
            ("change-member A ccp=EUROCPP", $" Warning, ccp: EUROCPP {UnknownCcp}."),
            ("change-member A stp=on", ""),
            ("change-member A ccp=LCH lei=TEST0000000000000A32 markets=XPAR", ""),
            ("admit-member member=D name=D lei=TEST0000000000000A32", " Warning, lei: member A has the same LEI."),
            ("change-member B markets=XLNO", " Warning, markets: no instrument has the market XLNO."),
            ("change-instrument BETAl mic=XLNO",
                " Warning, mic: no other instrument is listed on XLNO, and the built-in calendar does not have that market."),
            ("change-instrument BETAl mic=XLON", ""),
            ("change-instrument BETAl group=XPRA", " Warning, group: no other instrument is in the group XPRA."),
        ];

        foreach (var (words, warning) in cases)
            Assert.EndsWith($"Done.{warning}", await DoAsync(words), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Check_warns_of_the_same_slips_in_the_files()
    {
        Venue.Edit(Instruments, "XLON", "XLNO");
        Venue.Files.Write("members.csv", """
            member,name,lei,ccp
            A,A,TEST0000000000000A32,EUROCPP
            B,B,TEST0000000000000A32,LCH
            C,C,TEST0000000000000C26,
            """);

        var (exit, _, error) = await ExchangeCli.RunAsync("check", "--venue", Venue.Files.Path);

        Assert.Equal(0, exit);
        Assert.Contains($"warning: members.csv:2: column ccp: 'EUROCPP' {UnknownCcp}", error);
        Assert.Contains("warning: members.csv:3: column lei: 'TEST0000000000000A32' is also the LEI of the member on line 2", error);
        Assert.Matches("warning: No holidays are known for .*XLNO", error);
    }
}
