using System.IO.Compression;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Journal;

/// <summary>
/// Runs a venue for two days, and zips its files, its journal with snapshots as a crash would leave it, what member A had been told and what it showed.
/// Every sample is opened with the same questions about A, B and C in ALPHp and GAMMd. So new steps belong to D and E, in other instruments.
/// </summary>
internal sealed class SampleWriter(TestNode venue)
{
    public const string Told = "told.txt", Shown = "shown.txt", End = "03-03 10:01";

    public static readonly string Journal = Path.Combine("data-0", Database.FileName);

    private static readonly InstrumentId Beta = new(2), Delta = new(4);

    private RawFix _a, _b, _d, _e;

    public static async Task WriteAsync(string sample)
    {
        await using var venue = new TestNode { Config = "exchange.snapshot-after = 1b" };
        venue.Append("members.csv", "D,Test Member D,TEST0000000000000D23,on,client,", "E,Test Member E,TEST0000000000000E20,off,client,");
        venue.Append("sessions.csv", "D-FIX,D,fix,test-d,off,1000000", "E-FIX,E,fix,test-e,off,1000000");
        // Oslo closes early, so that the sample ends while the public copy of its Market at Close is still held back.
        venue.Files.Write("calendar.csv", "mic,date,open,close,auction_end\nXOSL,2026-03-03,09:00,09:50,09:55\n");
        await new SampleWriter(await venue.StartAsync()).PlayAsync(sample);
    }

    private async Task PlayAsync(string sample)
    {
        await AdmitAsync();
        await FirstDayAsync();
        await SecondMorningAsync();
        await ControlAsync();
        var atp = await LastMinuteAsync();

        using var copy = new TempFolder();
        foreach (string file in Directory.GetFiles(venue.Files.Path, "*.csv"))
            File.Copy(file, copy[Path.GetFileName(file)]);
        venue.Node.Host.Database.CopyTo(Path.GetDirectoryName(copy[Journal]));
        await File.WriteAllLinesAsync(copy[Told], _a.Received.Skip(1).Select(report => report.Content).Prepend($"{_a.Next}"));

        // A crash ends this connection too, which cancels its orders.
        await atp.DropAsync();
        await File.WriteAllLinesAsync(copy[Shown], await ShownState.ReadAsync(venue));
        await ZipFile.CreateFromDirectoryAsync(copy.Path, sample, CompressionLevel.SmallestSize, includeBaseDirectory: false);
    }

    private async Task AdmitAsync()
    {
        await ConfirmFilesAsync();
        await AdminAsync("admit-session session=D-DROP member=D protocol=drop-copy password=test-d copies=orders");
        await AdminAsync("admit-member member=F name=Foxtrot lei=TEST0000000000000F17");
        await AdminAsync("admit-instrument id=6 umtf=EPSIp description=Epsilon isin=FRTEST000065 currency=EUR mic=XPAR adnt=700 reference_price=20 --notice Welcome.");
        await AdminAsync("change-instrument EPSIp tick_name=ADNT_0_10");
        await AdminAsync("change-member E stp=on");
        await AdminAsync("grant-provider D BETAl");
        await AdminAsync("set-scheme --size 100");
        await AdminAsync("upload-short-codes D", venue.Files.Write("codes.txt", "short_code,type,long_code,valid_from\n10,ALGO,Slicer,2026-03-02\n"));
    }

    // A title is put above the calendar and taken away again, which makes the file an older one.
    private async Task ConfirmFilesAsync()
    {
        await venue.Edit("calendar.csv", "mic,", "# Draft\nmic,").RestartAsync();
        await venue.Edit("calendar.csv", "# Draft\n", "").RestartAsync();
        await AdminAsync($"confirm-files {venue.Node.Host.Intake.Held.Single().Answer.Code}");
    }

    private async Task FirstDayAsync()
    {
        await LogOnAsync();
        await _a.AskAsync(Buy("11=iceberg|38=2000|44=9.99|111=100|59=6|432=20260306"), "150=0");
        await _b.AskAsync(Sell("11=b1|38=100|44=9.99"), "150=0", "150=2");
        await venue.DoAsync(new ReviewTrade(TradeOf(_b.Received[^1]), ReviewStep.Break));
        await _a.AskAsync(Buy("11=mac|38=100|40=5"), "150=1", "150=D", "35=B", "20=1", "35=B", "150=0");
        await _b.AskAsync(Sell("11=mac|38=60|40=5"), "35=B", "20=1", "35=B", "150=0");
        await _a.AskAsync("35=AE|571=x|828=6|829=2|55=ALPHp|31=10|32=5|75=20260302|60=20260302-09:00:00", "35=AR|150=F");

        // This order is off the next day's tick, so it is restated overnight.
        await SendAsync(_e, Buy("11=restated|55=EPSIp|38=10|44=19.98|59=6|432=20260306"));
        await QuoteAsync();
        await SendAsync(_d, Buy("11=bid|55=BETAl|38=500|44=211.7"), Sell("11=offer|55=BETAl|38=500|44=211.8"));
        await venue.GoToAsync("03-02 17:35");
        await venue.FeedAsync(new PrimaryUpdate(Alpha, Close: Px("10.01")));
    }

    private async Task SecondMorningAsync()
    {
        await venue.GoToAsync("03-03 09:45");
        (_d, _e) = (await venue.LogOnAsync("D-FIX", "141=Y"), await venue.LogOnAsync("E-FIX", "141=Y"));
        await QuoteAsync();
        await SendAsync(_d, Buy("11=bid|55=BETAl|38=500|44=211.7"), Sell("11=offer|55=BETAl|38=50000|44=211.8|111=100"), Buy("11=mac|55=DELTo|38=100|40=5"));
        await SendAsync(_e, Sell("11=mac|55=DELTo|38=70|40=5"), Buy("11=lift|55=BETAl|38=150|44=211.8"), Buy("11=unknown|55=NONE|38=1|44=1"));
        await SendAsync(_e, Buy("11=collared|55=BETAl|38=1|44=400"), Buy("11=low|55=BETAl|38=10|44=211"), Buy("11=lower|55=BETAl|38=10|44=210"));
        await SendAsync(_e, Cancel("11=gone|41=low|55=BETAl"), Replace("11=wild|41=lower|55=BETAl|38=10|44=400"), "35=q|11=all|530=1|55=BETAl");
        await SendAsync(_d, Replace("11=more|41=bid|55=BETAl|38=600|44=211.7"), Sell("11=own|55=BETAl|38=10|44=211.7"));
        await venue.GoToAsync("03-03 09:51");
        await venue.FeedAsync(new PrimaryUpdate(Delta, Indicative: Px("134")));
        await venue.GoToAsync("03-03 09:55");
        await venue.FeedAsync(new PrimaryUpdate(Delta, Close: Px("134.1")));
    }

    private async Task ControlAsync()
    {
        await SendAsync(_d, Buy("11=doomed|55=FLOWp|38=10|44=569"), Sell("11=deleted|55=FLOWp|38=10|44=571"));
        await AdminAsync($"delete-order {_d.Received.First(report => report[11] == "deleted")[37]}");
        await SendAsync(_e, Sell("11=doomed|55=FLOWp|38=4|44=569"));
        await AdminAsync("suspend FLOWp --since 09:54:00");
        await AdminAsync("resume FLOWp");
        await AdminAsync("reset-reference EPSIp 20.2");
        await AdminAsync("set-collars XPAR --collar 8");
        await AdminAsync("set-rate NOK 11.6");
        await AdminAsync("grant-provider E EPSIp");
        await AdminAsync("change-instrument EPSIp umtf=ZETAp");
        await AdminAsync("exceptional on --member D");
        await AdminAsync("exceptional off --member D");
        await AdminAsync("publish-notice member Sample Words.");
    }

    private async Task<RawAtp> LastMinuteAsync()
    {
        await venue.GoToAsync("03-03 10:00");
        (_a, _b) = (await venue.LogOnAsync("A-FIX"), await venue.LogOnAsync("B-FIX"));
        await venue.QuoteAsync("9.95", "10.05");
        await _a.AskAsync(Buy("11=day|38=80|44=9.99"), "150=0");
        await _a.AskAsync(Replace("11=less|41=day|38=50|44=9.99"), "150=5");
        await _a.AskAsync(Buy("11=mac|38=100|40=5"), "150=0");
        await _a.AskAsync(Buy("11=aod|38=100|44=10|27010=3"), "150=0");
        await _b.AskAsync(Sell("11=aod|38=40|44=10|27010=3"), "150=0");
        await venue.GoToAsync("03-03 10:00:01");
        await venue.DoAsync(new ReviewTrade(TradeOf(await _a.ExpectAsync("150=1|30=AQXA")), ReviewStep.Open));
        await _a.ExpectAsync("35=B");
        await venue.DoAsync(new SetBar("C", IsSession: false, Bar.Killed));
        await venue.DoAsync(new SetStatus(Scope.Instrument, "GAMMd", TradingStatus.Halted));

        await venue.GoToAsync(End);
        await QuoteAsync();
        var atp = await venue.Atp("B-ATP").LogInAsync();

        // Enough orders end for the session to pack some, and then to save a snapshot.
        for (int burst = 0; burst < 8; burst++)
        {
            atp.Send(Enumerable.Repeat("add security=5 price=570 tif=3", OrderTable.OrdersInAPack / 2));
            await atp.ExpectAsync([.. Enumerable.Repeat("added traded=0", OrderTable.OrdersInAPack / 2)]);
        }
        await atp.AskAsync("add security=5 price=570", "added status=0x40");
        await venue.SettleAsync();
        return atp;
    }

    private async Task LogOnAsync() =>
        (_a, _b, _d, _e) = (await venue.LogOnAsync("A-FIX"), await venue.LogOnAsync("B-FIX"), await venue.LogOnAsync("D-FIX"), await venue.LogOnAsync("E-FIX"));

    private Task<PricesTaken> QuoteAsync() => venue.FeedAsync(new PrimaryUpdate(Beta, new Quote(Px("211.7"), Px("211.8"))));

    private async Task AdminAsync(string words, params string[] more)
    {
        string token = venue.Files.Write("admin.token", venue.Node.OperatorToken);
        var (exit, _, error) = await ExchangeCli.RunAsync(["admin", .. words.Split(' '), .. more, "--reason", "A sample", "--url", $"{venue.Node.Http}", "--token-file", token]);
        Assert.True(exit == 0, $"{words}: {error}");
    }

    /// <summary>Sends each message once all that follows from the one before is done, and reads the answers.</summary>
    private async Task SendAsync(RawFix client, params string[] messages)
    {
        foreach (string message in messages)
        {
            client.Send(message);
            await CatchUpAsync(client);
            await venue.SettleAsync();
        }
        await CatchUpAsync(client);
    }

    private static async Task CatchUpAsync(RawFix client)
    {
        client.Send("35=1|112=read");
        for (var answer = await client.ReceiveAsync(); answer[112] != "read"; answer = await client.ReceiveAsync())
            Assert.False(answer[35] is "3" or "j" || (answer[150] == "8" && answer[11] is not ("unknown" or "collared")), $"{answer}");
    }
}
