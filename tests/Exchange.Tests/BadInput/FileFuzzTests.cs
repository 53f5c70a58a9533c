using System.Text;
using Exchange.Node;
using Exchange.Node.TestVenue.Scenarios;
using Exchange.Node.VenueFiles;
using Exchange.Node.VenueFiles.Import;
using Exchange.Tests.VenueFiles.Import;

namespace Exchange.Tests.BadInput;

public sealed class FileFuzzTests
{
    private const string Xetra = """
        Market:;XETR
        Instrument Status;Instrument;ISIN;Mnemonic;MIC Code;Instrument Type;Tick Size 1;Upper Price Limit Max;Tick Size 2;Upper Price Limit 2;Settlement Currency;Tick Size Band
        Active;ZAHNRAD AG;DEDEMO000038;ZAHN;XETR;CS;0.001;10;0.01;9999999999.9999;EUR;OWN_1
        Active;DEMO ETC;DEDEMO000061;DEMO;XETR;ETC;0.001;5;0.001;9999999999.9999;EUR;FLAT

        """;

    private static readonly string[] Scenarios =
        [.. Directory.GetFiles(Repo.PathOf("tests", "scenarios"), "*.scenario", SearchOption.AllDirectories).Order(StringComparer.Ordinal).Select(File.ReadAllText)];

    private readonly Fuzzer _fuzzer = new(
        "0001-01-01", "9999-12-31", "2026-02-30", "31/12/99", "45000", "24:00", "23:59:59.999999", "00:00", "1000", "100%", "=1+1", "sep=", ";", ",", "\n", "#", "on", "GBX", "EUR", "::/0",
        "pbkdf2-sha256$0$$", "sha256$", "2026-03-29T02:30", "2000-01-01T00:00");

    [Fact]
    public void Mutated_venue_files_load_or_have_each_fault_named_by_file_on_one_line()
    {
        using var folder = TempFolder.WithTestVenue();
        folder.Write("calendar.csv", "mic,date,open,close,auction_end,type,closed\nXPAR,2026-12-24,09:00,14:00,14:05,,\nXLON,2026-05-04,,,,etf,yes\n");
        folder.Write("ticks.csv", "table_id;name;price;tick\n1;OWN;0;0,01\n1;OWN;10;0,05\n");
        folder.Write("tokens.csv", $"name,role,token\nbo,viewer,0123456789abcdefg\nal,operator,sha256${new string('a', 64)}\n");
        File.AppendAllText(folder["sessions.csv"], "HASHED,A,fix,pbkdf2-sha256$1$AAAA$AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=,,\n");
        (string Name, string Text)[] files = [.. Directory.GetFiles(folder.Path).Order(StringComparer.Ordinal).Select(path => (Path.GetFileName(path), File.ReadAllText(path, Encoding.Latin1)))];
        VenueFolder.Load(folder.Path);
        int loaded = 0;

        Fuzzer.Check(300, () => _fuzzer.Pick(files) is var (name, text) ? (Name: name, Good: text, Bad: _fuzzer.Text([text], _fuzzer.Pick([',', '\n']))) : default, file =>
        {
            File.WriteAllText(folder[file.Name], file.Bad, Encoding.Latin1);
            Exception failure = null;
            Assert.InRange(Fuzzer.Allocated(() => failure = Record.Exception(() => VenueFolder.Load(folder.Path))), 0, 4 << 20);
            if (failure is null)
                loaded++;
            else
                ExpectFaults(failure, @"^\w+\.csv(:\d+)?: .");
            File.WriteAllText(folder[file.Name], file.Good, Encoding.Latin1);
        });
        Assert.InRange(loaded, Fuzzer.Times(15), Fuzzer.Times(210));
    }

    [Fact]
    public void A_mutated_import_leaves_readable_files_or_changes_nothing()
    {
        using var temp = new TempFolder();
        string[] published = [Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(ImportTest.Cboe)), Xetra, ImportTest.History, "Date, USD, GBP, \n06 February 2026, 1.125, 0.86790, \n"];
        int taken = 0;

        Fuzzer.Check(200, () => _fuzzer.Text([_fuzzer.Pick(published)], _fuzzer.Pick([',', ';', '\n'])), text =>
        {
            File.WriteAllText(temp["in.txt"], text, Encoding.Latin1);
            if (Record.Exception(() => Importer.Run(new ImportOptions(temp["in.txt"], temp["venue"]), _ => { })) is { } failure)
            {
                ExpectFaults(failure, @"in\.txt(:\d+)?: .");
                Assert.False(Directory.Exists(temp["venue"]));
                return;
            }
            taken++;
            var faults = new Node.VenueFiles.Faults();
            VenueFolder.Read(temp["venue"], faults);
            Assert.All(faults.Lines, fault => Assert.Matches("there is no such file| needs a rate for ", fault));
            Assert.Empty(Importer.Run(new ImportOptions(temp["in.txt"], temp["venue"]), _ => { }).Written);
            Directory.Delete(temp["venue"], recursive: true);
        });
        Assert.InRange(taken, Fuzzer.Times(20), Fuzzer.Times(180));
    }

    [Fact]
    public void A_mutated_scenario_is_read_or_has_each_fault_named_by_line() => Fuzzer.Check(2_000, () => _fuzzer.Text(Scenarios, _fuzzer.Pick([' ', '\n'])), text =>
    {
        var faults = new Node.VenueFiles.Faults();
        Assert.InRange(Fuzzer.Allocated(() => Script.Parse("s", text, faults)), 0, 4 << 20);
        if (faults.Count > 0)
            ExpectFaults(faults.ToException(), @"^s:\d+: .");
    });

    [Fact]
    public Task A_mutated_scenario_that_can_be_read_plays_to_its_end() => Fuzzer.CheckAsync(2, Readable, async text =>
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var runner = new ScenarioRunner(ScenarioRunner.NewVenue(), timeout.Token);
        foreach (var step in Script.Parse("s", text, new Node.VenueFiles.Faults()).Steps)
            Assert.All(await runner.PlayAsync(step.Action), happened => Assert.DoesNotMatch(@"\p{Cc}", $"{happened}"));
    });

    private static void ExpectFaults(Exception failure, string pattern)
    {
        if (failure is not CommandException { ExitCode: 2 })
            Assert.Fail($"{failure}");
        foreach (string fault in failure.Message.Split(Environment.NewLine))
        {
            Assert.Matches(pattern, fault);
            Assert.True(fault.Length < 1_500 && !fault.Any(char.IsControl), fault);
        }
    }

    // Starting an exchange costs far more than a step, so each gets many mutations. They leave the clock alone, as a jump of years takes long.
    private string Readable()
    {
        string[] lines = [.. _fuzzer.Pick(Scenarios).Split('\n').Select(line => line.Split('#')[0].Trim()).Where(line => line is [not '>', ..])];
        for (int tries = 0; tries < 4 * lines.Length; tries++)
        {
            int at = _fuzzer.Random.Next(lines.Length);
            string[] changed = [.. lines[..at], _fuzzer.Text([lines[at]], ' '), .. lines[(at + 1)..]];
            var faults = new Node.VenueFiles.Faults();
            Script.Parse("s", string.Join('\n', changed), faults);
            if (faults.Count == 0 && !lines[at].StartsWith("time", StringComparison.Ordinal) && changed[at].Split('#')[0].Trim().Length > 0)
                lines = changed;
        }
        return string.Join('\n', lines);
    }
}
