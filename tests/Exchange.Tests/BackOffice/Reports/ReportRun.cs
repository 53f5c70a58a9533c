using System.Globalization;
using System.Text.Json;
using CsvHelper;

namespace Exchange.Tests.BackOffice.Reports;

/// <summary>The files and summary of one <c>exchange report</c> that went well.</summary>
internal sealed class ReportRun : IDisposable
{
    public TempFolder Out { get; } = new();

    public JsonElement Summary { get; private set; }

    public string Warnings { get; private set; }

    public string[] Names => [.. Directory.GetFiles(Out.Path).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    public static async Task<ReportRun> OfAsync(params string[] args)
    {
        var run = new ReportRun();
        var (exit, output, error) = await ExchangeCli.RunAsync(["report", "--out", run.Out.Path, "--json", .. args]);
        Assert.True(exit == 0, error);
        (run.Summary, run.Warnings) = (JsonElement.Parse(output), error);
        return run;
    }

    public string PathOf(string kind) => Directory.GetFiles(Out.Path, $"{kind}-2*.csv").Single();

    public Dictionary<string, string>[] Rows(string kind)
    {
        using var csv = new CsvReader(new StreamReader(PathOf(kind)), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>().Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }

    /// <summary>These columns of the chosen rows, with spaces between them and a point for a blank.</summary>
    public string[] Show(string kind, string columns, Func<Dictionary<string, string>, bool> chosen = null) =>
        [.. Rows(kind).Where(chosen ?? (_ => true)).Select(row => string.Join(' ', columns.Split(' ').Select(column => row[column] is "" ? "." : row[column])))];

    public void Dispose() => Out.Dispose();
}
