using System.CommandLine;

namespace Exchange.Node.Cli;

/// <summary>What <c>--help</c> shows for each command. The names are those of the demo, which <c>exchange init</c> writes too.</summary>
internal static class Examples
{
    private const string Connection = "--url http://127.0.0.1:8080 --token-file data/admin.token";

    private static readonly string[] OfRoot = ["demo", "init --venue venue", "node --help"];
    private static readonly string[] OfAdmin = ["status", "kill --help"];

    private static readonly string[] OfCommands =
    [
        "demo --speed",
        "demo --from 17:20 --symbol KELPl --no-browser",
        "init --venue venue",
        "import eurofxref.csv --venue venue",
        "import CXESymbols-PROD.csv --venue venue --data data",
        "check --venue venue",
        "check --venue venue --data data",
        "node --venue venue --data data",
        "node --venue venue --data data --clock 2026-03-02T10:00:00",
        "scenario iceberg.scenario",
        "scenario iceberg.scenario --keep scenario-data",
        "replay message.csv orderbook.csv --symbol FLOWp --session A-FIX --password test-a",
        "send buy 100 LUNEp 48.50 --session YOU --password demo",
        "send sell 100 1 48.40 --protocol atp --session YOU-ATP --password demo",
        "load --instrument LUNEp:48.50:0.01 --session YOU --password demo",
        "watch LUNEp",
        "audit --data data",
        "repair --data data --dry-run",
        "report --data data --out reports",
    ];

    private static readonly string[] OfVerbs =
    [
        "kill BROKER1 --reason \"Runaway algorithm\"",
        "kill --session MAKER1 --contact \"Demo Risk Desk\" --reference R-41 --reason \"Their own request\"",
        "suspend-member BROKER2 --reason \"Clearing has ended\"",
        "reinstate BROKER1 --reason \"Fault mended\"",
        "halt LUNEp --reason \"Disorderly market\"",
        "halt --market XPAR --reason \"Primary market outage\"",
        "suspend KELPl --since 09:10:00 --reason \"Regulator's order\"",
        "remove MYRAs --reason Delisted",
        "resume LUNEp --reason \"Orderly again\"",
        "reset-reference LUNEp 24.25 --reason \"Share split\"",
        "set-collars XPAR --collar 5 --passive-collar 25 --reason \"Yearly review\"",
        "set-rate GBP 0.86 --reason \"Daily rate\"",
        "delete-order 1000000000007 --reason \"Entered in error\"",
        "review-trade 1042 --reason \"Far from the market\"",
        "break-trade 1042 --reason \"Clearly erroneous\"",
        "uphold-trade 1042 --reason \"A fair price\"",
        "request-break 1042 --member BROKER1 --reason \"Wrong price typed\"",
        "consent-break 1042 --member MAKER1 --reason \"Agreed by phone\"",
        "decline-break 1042 --member MAKER1 --reason \"Already hedged\"",
        "admit-instrument umtf=NOVAp description=Nova isin=FRTEST000016 currency=EUR mic=XPAR adnt=700 reference_price=10 --reason Listed",
        "change-instrument LUNEp collar=5 --reason \"Yearly review\"",
        "admit-member member=NOVA \"name=Nova Securities\" lei=TEST0000000000000A32 --reason Approved",
        "change-member BROKER1 consideration_limit=5000000 --reason \"Request 41\"",
        "admit-session session=YOU-2 member=YOU protocol=fix --password-stdin --reason \"Second site\"",
        "change-session YOU cancel_on_disconnect=on --reason \"Request 42\"",
        "status",
        "whoami",
        "instruments LUNEp",
        "members",
        "sessions --json",
        "book LUNEp --limit 10",
        "quotes",
        "reviews",
        "actions --limit 10",
        "alerts",
        "logons YOU --limit 10",
        "upload-short-codes BROKER1 codes.csv --reason \"Daily file\"",
        "order 1000000000007",
        "grant-provider MAKER1 LUNEp --reason \"Addendum signed\"",
        "suspend-provider MAKER1 LUNEp --reason \"Too little presence\"",
        "exceptional on --venue --reason \"Extreme volatility\"",
        "set-scheme --size 10000 --spread 0.5 --reason \"Yearly review\"",
        "scheme",
        "providers LUNEp",
        "publish-notice member \"New hours\" \"We close at 14:00 on 24 December.\" --reason \"Board decision\"",
        "notices --limit 5",
        "confirm-files instruments-3fa29c1b --reason \"The market has left the venue\"",
        "nodes",
        "placement",
        "drain 127.0.0.1:2552 --reason Upgrade",
        "primary prices.jsonl",
    ];

    public static string[] Of(Command command) => (command, command.Parents.FirstOrDefault()) switch
    {
        (RootCommand, _) => [.. OfRoot.Select(words => $"exchange {words}")],
        ({ Name: "admin" }, _) => [.. OfAdmin.Select(AsAdmin)],
        (_, RootCommand) => [.. Named(command, OfCommands).Select(words => $"exchange {words}")],
        _ => [.. Named(command, OfVerbs).Select(AsAdmin)],
    };

    private static IEnumerable<string> Named(Command command, string[] examples) => examples.Where(words => words.Split(' ')[0] == command.Name);

    private static string AsAdmin(string words) => words.EndsWith("--help", StringComparison.Ordinal) ? $"exchange admin {words}" : $"exchange admin {words} {Connection}";
}
