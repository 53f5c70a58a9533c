using System.Net;
using Exchange.Actors.Sessions;
using Exchange.Node.Server.Http;
using Exchange.Node.VenueFiles;
using Spectre.Console;
using static System.FormattableString;

namespace Exchange.Node.TestVenue.Demo;

internal interface IDemoView : IDisposable
{
    /// <summary>Shows the market as it stands, given what has happened since the last call.</summary>
    void Draw(SeenTrade[] trades, Notice[] notices);
}

/// <summary>Shows the demo's day until its closing trades, and then sums it up.</summary>
internal static class DemoScreen
{
    private static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(250);

    public static async Task RunAsync(DemoMarket market, TextWriter output, CancellationToken stop)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output) });
        bool isTerminal = console.Profile.Out.IsTerminal && console.Profile.Capabilities.Ansi;
        using (IDemoView view = isTerminal ? new TerminalView(market, Greeting(market), console) : new PlainView(market, Greeting(market), output))
        {
            // The first frame is drawn however soon the stop comes.
            var drawing = CancellationToken.None;
            for (bool goesOn = true; goesOn; drawing = stop)
            {
                market.CheckSimulation();
                var (trades, notices) = await market.Watch.RefreshAsync(drawing);
                goesOn = market.Day.Advance(market.Watch.Instruments);
                view.Draw(trades, notices);
                await Task.Delay(Frame, stop);
            }
        }

        foreach (string line in Panels.Summary(market.Day, market.Watch).Prepend(""))
        {
            if (isTerminal)
                console.MarkupLine(line);
            else
                output.WriteLine(Markup.Remove(line));
        }
    }

    private static string[] Greeting(DemoMarket market)
    {
        var (node, stock) = (market.Node, market.Shown.Stock);
        var (a, b, snapshot, mac, macPublic, _, _) = market.Feeds;
        (string Name, IPEndPoint? To)[] feeds = [("The feed", a), ("Channel B", b), ("The snapshot feed", snapshot), ("The MaC feed", mac), ("The public MaC feed", macPublic)];
        return
        [
            $"[bold]Console[/] {market.ConsoleAddress}",
            $"[bold]Join in[/] FIX 4.2 at {node.Fix}, SenderCompID {DemoMarket.GuestSession}, TargetCompID {node.Get<VenueIdentity>().CompId}",
            $"[dim]Logon[/]   35=A|98=0|108=30|141=Y|554={DemoMarket.Password}     [dim]docs/fix.md is the guide[/]",
            Invariant($"[dim]Order[/]   35=D|11=1|55={stock.Symbol}|54=1|38=100|40=2|44={stock.Away(Side.Buy, -25)}|60={DateTime.UtcNow:yyyyMMdd-HH:mm:ss}"),
            $"[dim]Or ATP[/]  4.0 at {node.Atp}, senderID {StarterVenue.AtpSession}, password {DemoMarket.Password}, securityID {market.Shown.Instrument.Id}",
            $"[dim]Copies[/]  of your trades at {node.Fix}, SenderCompID {StarterVenue.DropCopySession}, with the same Logon",
            $"[dim]Data[/]    exchange watch {stock.Symbol} --url {node.Http.GetLeftPart(UriPartial.Authority)}   [dim]replay[/] {node.Replay}",
            .. feeds.Where(feed => feed.To is not null).Select(feed => $"        {feed.Name} goes to {feed.To}"),
            $"[dim]Admin[/]   export {SharedToken.Variable}={node.OperatorToken}",
            $"        exchange admin halt {stock.Symbol} --reason test --url {node.Http.GetLeftPart(UriPartial.Authority)}",
        ];
    }
}
