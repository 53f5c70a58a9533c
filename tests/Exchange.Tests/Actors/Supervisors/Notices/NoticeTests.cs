using System.Net;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Tests.BackOffice.Reports;
using Exchange.Tests.Server.Admin;

namespace Exchange.Tests.Actors.Supervisors.Notices;

public sealed class NoticeTests : AdminTest
{
    private const string Alpha = "ALPHp (FRTEST000016 EUR XPAR)";

    /// <summary>The first start tells of the securities in one notice, and of three members.</summary>
    private int _read = 4;

    [Fact]
    public async Task Halts_suspensions_and_removals_are_published_once_without_the_operator_or_the_reason()
    {
        await Venue.StartAsync();
        await DoAsync("halt ALPHp --by 'Bo Ek' --since 09:30:00 --notice 'An announcement is awaited.'");
        await DoAsync("halt ALPHp");
        await DoAsync("suspend --market XPAR");
        await FailsAsync(1, "halt --market XPAR --notice Never", "graver");
        await DoAsync("resume ALPHp");
        await DoAsync("resume --market XPAR");
        Assert.EndsWith("No notice was published, since nothing changed that a notice tells of.", await DoAsync("resume ALPHp --notice Never"));
        await DoAsync("remove --venue");

        Assert.Equal(
            [
                $"trading|Halt of ALPHp|Trading in {Alpha} is halted, and open orders are cancelled. Trades made since 2026-03-02 09:30:00 +01:00 are cancelled. "
                    + "An announcement is awaited.",
                "trading|Suspension of the market XPAR|Trading in all securities listed on XPAR is suspended, and open orders are cancelled. "
                    + "Trades made since 2026-03-02 10:00:00 +01:00 are cancelled.",
                $"trading|End of the halt of ALPHp|The halt of {Alpha} has ended. It does not trade yet, because the market XPAR is suspended.",
                "trading|End of the suspension of the market XPAR|The suspension of all securities listed on XPAR has ended. Trading resumes, within the usual hours.",
                "trading|Removal of the venue|Trading in all securities has ended, and open orders are cancelled.",
            ],
            await NewsAsync());
        Assert.Equal(
            """[{"number":9,"time":"2026-03-02T10:00:00+01:00","kind":"trading","subject":"Removal of the venue","text":"Trading in all securities has ended, """
                + """and open orders are cancelled."}]""",
            (await HttpAsync("notices?limit=1", token: "")).Body.GetRawText());
    }

    [Fact]
    public async Task Admissions_are_published_whether_an_operator_or_the_files_make_them()
    {
        await Venue.StartAsync();
        Assert.Equal(
            ["4 New member: Test Member C", "3 New member: Test Member B", "2 New member: Test Member A", "1 Admission of 5 securities"],
            await ListAsync("notices", "number subject"));
        await DoAsync("admit-member member=D 'name=Member D' lei=DEMO00000000000YOU02 'contacts=Ann Lee' --notice 'It starts on Monday.'");
        await DoAsync("admit-instrument id=9 umtf=LUNEp description=Lune isin=FRDEMO000015 currency=EUR mic=XPAR tick_name=ADNT_600_2000");
        await DoAsync("change-instrument ALPHp collar=5");
        await DoAsync("change-instrument ALPHp umtf=ALFAp");
        Venue.Edit("instruments.csv", "5,FLOWp,Recorded flow,FRTEST000057,EUR,XPAR,LEGACY_IRELAND,570.00,900000000,share,10,50", "");
        Venue.Append("members.csv", "E,Member E,DEMO00000000MAKER121,off,client,");
        await Venue.RestartAsync();
        Venue.Edit("members.csv", "E,Member E,DEMO00000000MAKER121,off,client,", "");
        await Venue.RestartAsync();

        Assert.Equal(
            [
                "member|New member: Member D|Member D (LEI DEMO00000000000YOU02) is admitted as a member. It starts on Monday.",
                "trading|Admission of LUNEp|Admitted to trading: LUNEp (FRDEMO000015 EUR XPAR).",
                $"trading|Change of ALFAp|Changed in the security list: {Alpha} is now ALFAp (FRTEST000016 EUR XPAR).",
                "trading|Removal of FLOWp|Removed from trading: FLOWp (FRTEST000057 EUR XPAR).",
                "member|New member: Member E|Member E (LEI DEMO00000000MAKER121) is admitted as a member.",
                "member|End of membership: Member E|Member E (LEI DEMO00000000MAKER121) is no longer a member.",
            ],
            await NewsAsync());
    }

    [Fact]
    public async Task The_scheme_is_public_and_one_members_affairs_are_not_unless_the_operator_words_a_notice()
    {
        await Venue.StartAsync();
        foreach (string quiet in (string[])["grant-provider A ALPHp", "exceptional on --member A", "suspend-member B", "kill C", "set-scheme --size 5000"])
            await DoAsync(quiet);
        Assert.Empty(await NewsAsync());

        foreach (string twice in (string[])["exceptional on --venue", "exceptional off --venue", "set-scheme --size 7500.50 --spread 0.5"])
            Assert.All([await DoAsync(twice), await DoAsync(twice)], answer => Assert.Contains("Done", answer));
        await DoAsync("suspend-provider A ALPHp --notice 'At its request.'");
        await DoAsync("reinstate B --notice 'From today.'");

        Assert.Equal(
            [
                "member|Exceptional circumstances|Exceptional circumstances apply to the whole venue. Quoting obligations are lifted until further notice.",
                "member|End of exceptional circumstances|Exceptional circumstances have ended for the whole venue. "
                    + "Quoting obligations resume at 2026-03-02 11:00:00 +01:00.",
                "member|Amendment of the Liquidity Provider Scheme|From now on, liquidity providers have to quote EUR 7500.5 on each side, "
                    + "within 0.5% of the reference quote, for 50% of the time.",
                "member|Liquidity provider: Test Member A|Test Member A (LEI TEST0000000000000A32) is not a liquidity provider in ALPHp. At its request.",
                "member|Reinstatement: Test Member B|Test Member B (LEI TEST0000000000000B29) may trade. From today.",
            ],
            await NewsAsync());
    }

    [Theory]
    [InlineData("8MiB")]
    [InlineData("1B")]
    public async Task Crashes_at_any_step_lose_and_repeat_none_and_the_report_has_its_days(string snapshotAfter)
    {
        Venue.Config = $"exchange.snapshot-after = {snapshotAfter}";
        await Venue.StartAsync();
        for (int step = 0; step < 4; step++)
        {
            var status = new SetStatus(Scope.Instrument, "ALPHp", step % 2 == 0 ? TradingStatus.Halted : TradingStatus.Active);
            var act = new Act($"{step}", "tester", "a test", "a step", status, Wait: false, Notice: $"Step {step}");
            await Venue.Node.Host.AskAsync<ActionRecord>(ActorId.Operations, act);
            await (step == 3 ? Venue.CrashAsync() : Venue.Node.Host.CrashAsync(step == 1 ? ActorId.InstrumentSupervisor : ActorId.Operations));
            await Venue.Node.Host.AskAsync<ActionRecord>(ActorId.Operations, act with { Wait = true });
        }

        await Venue.GoToAsync("03-03 08:00");
        await DoAsync("publish-notice member '=New hours' 'We close early on Friday.'");

        Assert.Equal(["Step 0", "Step 1", "Step 2", "Step 3", "riday."], (await NewsAsync()).Select(notice => notice[^6..]));
        using var first = await ReportRun.OfAsync("--data", Venue.Files["data-1"], "--date", "2026-03-02");
        using var second = await ReportRun.OfAsync("--data", Venue.Files["data-1"]);
        Assert.Equal(["1", "2", "3", "4", "5", "6", "7", "8"], first.Show("notices", "number"));
        Assert.Equal(["9 2026-03-03T07:00:00.000000Z member '=New hours We close early on Friday."], second.Show("notices", "number time kind subject text"));
        Assert.Empty(Journals.Audit(Venue.Files["data-1"]).Findings);
    }

    [Fact]
    public async Task An_import_of_thousands_names_each_security_and_the_list_is_paged_by_number()
    {
        await Venue.StartAsync();
        var alpha = await Venue.InstrumentAsync("ALPHp");
        Instrument[] many = [.. Enumerable.Range(100, 7000).Select(id => alpha with { Id = new((ushort)id), Umtf = $"I{id}p", Isin = $"FR{id:D10}" })];
        await Venue.Node.Host.AskAsync<Done>(ActorId.InstrumentSupervisor, new FileInstruments(many, [], default));
        await Venue.SettleAsync();

        string[] admissions = [.. (await NewsAsync()).Where(notice => notice.StartsWith("trading|Admission of 50 securities|", StringComparison.Ordinal))];
        Assert.Equal(many.Select(each => each.Isin), admissions.SelectMany(notice => notice.Split('(')[1..]).Select(name => name[..12]));
        Assert.Equal(50, (await HttpAsync("notices", token: "")).Body.GetArrayLength());
        Assert.Equal(["99", "98"], await ListAsync("notices --before 100 --limit 2", "number"));
        Assert.Empty(await ListAsync("notices --before 1", "number"));
        AssertError(await HttpAsync("notices?limit=501", token: ""), HttpStatusCode.BadRequest, "limit: '501'");
        AssertError(await HttpAsync("notices?page=2", token: ""), HttpStatusCode.BadRequest, "takes only before, limit");
        await FailsAsync(2, "publish-notice news Subject Text", "is not member or trading");
    }

    [Fact]
    public void Only_the_latest_are_kept_in_memory()
    {
        var board = new NoticeBoard();
        for (int number = 1; number <= NoticeBoard.Kept + 5; number++)
            board.Add(new NoticePublished(number, default, new PublicNotice(NoticeType.Member, "", "")));

        Assert.Equal([7, 6], board.Before(8, 50).Select(notice => notice.Number));
        Assert.Equal(Enumerable.Range(6, NoticeBoard.PerAnswer), board.After(0).Select(notice => (int)notice.Number));
    }

    /// <summary>What the public has not read yet, oldest first.</summary>
    private async Task<string[]> NewsAsync()
    {
        var all = (await HttpAsync("notices?limit=500", token: "")).Body.EnumerateArray().Reverse().ToArray();
        Assert.Equal(Enumerable.Range(1, all.Length), all.Select(notice => notice.GetProperty("number").GetInt32()));
        (var news, _read) = (all[_read..], all.Length);
        return [.. news.Select(notice => $"{notice.GetProperty("kind")}|{notice.GetProperty("subject")}|{notice.GetProperty("text")}")];
    }
}
