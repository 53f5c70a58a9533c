using System.Text.Json;
using Exchange.Node.VenueFiles;

namespace Exchange.Tests.VenueFiles.Import;

/// <summary>A test with a venue folder that does not exist yet, and invented files in the publishers' layouts.</summary>
public abstract class ImportTest : IDisposable
{
    internal const string CboeHeader = """
        environment=PROD,created=2026-03-02,time=05:00Z,warning=
        company_name,bats_name,isin,currency,mic,live,tick_type,reference_price,asset_class,reuters_ric_primary,reference_adt_eur,printed_name

        """;

    internal const string Lunaire = "Société Lunaire,LUNEp,FRDEMO000015,EUR,XPAR,t,mifid_5,48.12500000,EQTY,,60000000.01999999,LUNEp\n";
    internal const string Kelpwick = "Kelpwick plc,KELPl,GBDEMO000020,GBX,XLON,t,mifid_6,215.40000000,EQTY,KELP.L,,KELPl\n";
    internal const string Cboe = CboeHeader + Lunaire + Kelpwick;

    internal const string History = """
        Date,USD,TRL,GBP,
        2026-02-06,1.125,N/A,0.8679,
        2026-01-30,1.2,N/A,0.87,
        1999-01-04,1.1789,1836200,0.7111,

        """;

    internal TempFolder Temp { get; } = new();

    internal string Folder => Temp["venue"];

    internal VenueDefinition Understood => VenueFolder.Read(Folder, new Node.VenueFiles.Faults());

    public void Dispose()
    {
        Temp.Dispose();
        GC.SuppressFinalize(this);
    }

    internal static string Names(JsonElement report, string key) => string.Join(' ', report.GetProperty(key).EnumerateArray());

    internal static string[] Causes(JsonElement report, string key) => [.. report.GetProperty(key).EnumerateArray().Select(each => $"{each.GetProperty("cause")}")];

    internal string Text(string file) => File.ReadAllText(Path.Combine(Folder, file));

    internal void Put(string file, string text) => File.WriteAllText(Path.Combine(Directory.CreateDirectory(Folder).FullName, file), text);

    internal string[] Snapshot() => Directory.Exists(Folder) ? [.. Directory.GetFiles(Folder).Order().Select(file => $"{file} {File.ReadAllText(file)}")] : null;

    internal Task<JsonElement> ImportAsync(string text, params string[] options) => ImportFileAsync(Temp.Write("in.txt", text), options);

    internal async Task<JsonElement> ImportFileAsync(string file, params string[] options)
    {
        var (exit, output, error) = await ExchangeCli.RunAsync(["import", file, "--venue", Folder, "--json", .. options]);
        Assert.True(exit == 0, error);
        return JsonElement.Parse(output);
    }

    internal async Task FailsAsync(string text, string cause, params string[] options)
    {
        string[] before = Snapshot();
        var (exit, output, error) = await ExchangeCli.RunAsync(["import", Temp.Write("in.txt", text), "--venue", Folder, .. options]);
        Assert.Contains(cause, error);
        Assert.Equal((2, ""), (exit, output));
        Assert.Equal(before, Snapshot());
    }
}
