namespace Exchange.Node.BackOffice.Reports;

/// <summary>The day's security and tick files (§9), in the layout of the venues that run on Aquis's protocols.</summary>
internal sealed class ReferenceFiles(ReportDay day) : Report
{
    private static readonly string[] SecurityColumns =
        ["id", "description", "primric", "primBbg", "isin", "code", "mic", "aqxRic", "aqxBbg", "umtf", "tick_name", "rls", "closing_enabled", "test_stock"];

    public override void Finish()
    {
        var securities = day.Files.CreateReferenceFile(day.Name("security"), SecurityColumns);
        foreach (var each in day.Reference.Listed)
        {
            securities.Add(
                each.Id, each.Description, each.Ric, null, each.Isin, each.Currency, each.Mic, each.VenueRic, null, each.Umtf, each.Ticks.Name, 1, each.HasMac ? 1 : 0, 0);
        }

        var ticks = day.Files.CreateReferenceFile(day.Name("tick"), ["table_id", "name", "price", "tick"]);
        var tables = day.Reference.Listed.Select(each => each.Ticks).DistinctBy(table => table.Name).OrderBy(table => table.Name, StringComparer.Ordinal);
        foreach (var (index, table) in tables.Index())
        {
            foreach (var band in table.Bands)
                ticks.Add(index + 1, table.Name, band.From.ToDecimal(), band.Tick.ToDecimal());
        }
    }
}
