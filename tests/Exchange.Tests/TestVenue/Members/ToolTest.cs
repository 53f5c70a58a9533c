using Exchange.Tests.Actors.Sessions.Atp;

namespace Exchange.Tests.TestVenue.Members;

/// <summary>Runs the members' commands against a venue whose journal is audited afterwards.</summary>
public abstract class ToolTest : AtpTest
{
    internal Task<(int Exit, string Output, string Error)> RunAsync(string protocol, string words, params string[] more) => ExchangeCli.RunAsync(
    [
        .. words.Replace("ALPH", protocol == "atp" ? "1" : "ALPHp").Replace("GAMM", protocol == "atp" ? "3" : "GAMMd").Split(' '),
        "--protocol", protocol, "--session", $"A-{protocol.ToUpperInvariant()}", "--password", "test-a",
        "--fix-port", $"{Venue.Node.Fix.Port}", "--atp-port", $"{Venue.Node.Atp.Port}", .. more,
    ]);
}
