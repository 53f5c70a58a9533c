using Exchange.Tests.Actors.Sessions.Atp;

namespace Exchange.Tests.Actors.Sessions.DropCopy;

/// <summary>A venue in which member A has A-DROP for trades and A-ALL for orders too. Its journal is audited afterwards.</summary>
public abstract class DropCopyTest : AtpTest
{
    protected DropCopyTest()
    {
        string[] rows = File.ReadAllLines(Venue.Files["sessions.csv"]);
        File.WriteAllLines(Venue.Files["sessions.csv"], [$"{rows[0]},copies", .. rows[1..].Select(row => $"{row},"), "A-ALL,A,drop-copy,test-a,,,orders"]);
    }

    internal async Task<(RawFix A, RawFix B, RawFix Trades, RawFix All)> OpenWithCopiesAsync()
    {
        await Venue.StartAsync();
        return (await Venue.LogOnAsync("A-FIX"), await Venue.LogOnAsync("B-FIX"), await Venue.LogOnAsync("A-DROP"), await Venue.LogOnAsync("A-ALL"));
    }
}
