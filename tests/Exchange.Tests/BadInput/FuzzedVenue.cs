using Exchange.Actors.Journal;
using Exchange.Node.BackOffice.Audit;
using Exchange.Tests.BackOffice.Reports;

namespace Exchange.Tests.BadInput;

/// <summary>A venue that is given mutated input while B trades GAMMd, and whose journal has to be sound afterwards.</summary>
public abstract class FuzzedVenue : VenueTest
{
    private RawFix _bystander;
    private int _inputs;

    internal async Task StartAsync()
    {
        await Venue.StartAsync();
        _bystander = await Venue.LogOnAsync("B-FIX");
    }

    /// <summary>Now and then lets the auctions end, and has B trade.</summary>
    internal async Task AfterInputAsync()
    {
        if (_inputs++ % 50 != 0)
            return;
        Venue.Clock.MoveTo(Venue.Clock.Now + TimeSpan.FromSeconds(0.2));
        await _bystander.AskAsync(FixText.Sell($"11={_bystander.Next}|55=GAMMd|38=1|44=100"), "150=0");
        await _bystander.AskAsync(FixText.Buy($"11={_bystander.Next}|55=GAMMd|38=1|44=100"), "150=0", "150=2", "150=2");
    }

    /// <summary>The venue recovers from what it stored, the audit finds every request answered once, and the day's reports can be written.</summary>
    internal async Task ExpectSoundAsync()
    {
        await Venue.SettleAsync();
        await Venue.RestartAsync(VenueSteps.At("03-02 18:00"));
        await Venue.SettleAsync();
        using (var connection = Venue.Node.Host.Database.Connect())
            Assert.Empty(JournalAudit.Run(connection).Findings);
        using var reports = await ReportRun.OfAsync("--data", Path.GetDirectoryName(Directory.GetFiles(Venue.Files.Path, Database.FileName, SearchOption.AllDirectories).Single()));
    }
}
