namespace Exchange.Node.BackOffice.Reports;

/// <summary>Turns members' short codes into what they stand for, and lists those that stand for nothing yet.</summary>
internal sealed class ShortCodeBook(ReportDay day)
{
    private static readonly string?[] Reserved = [null, "AGGR", "PNAL", "NORE"];

    private readonly Dictionary<(string Member, uint ShortCode), string> _longCodes = ReferenceData.LongCodes(day.Journal, day.Date);
    private readonly Dictionary<(string Member, uint ShortCode, string Role), (Timestamp Time, OrderId? Order, long Records)> _unmapped = [];

    public string? LongCode(Member member, Party? party, string role, OrderEvent e)
    {
        if (party?.ShortCode is not { } code)
            return null;
        if (code < ShortCodeMapping.FirstOwn)
            return Reserved[code];
        if (_longCodes.TryGetValue((member.Code, code), out string? longCode))
            return longCode;
        var (time, order, records) = _unmapped.GetValueOrDefault((member.Code, code, role), (e.Time, e.Order.Id, 0));
        _unmapped[(member.Code, code, role)] = (time, order, records + 1);
        return null;
    }

    public void ListUnmapped()
    {
        var sheet = day.Files.Create(day.Name("unmapped-short-codes"), ["member", "short_code", "role", "first_time", "first_order_id", "records"]);
        foreach (var (code, use) in _unmapped.OrderBy(each => each.Key.Member, StringComparer.Ordinal).ThenBy(each => each.Key.ShortCode))
            sheet.Add(code.Member, code.ShortCode, code.Role, use.Time, use.Order, use.Records);
        day.Counts["unmapped_short_codes"] = _unmapped.Keys.DistinctBy(code => (code.Member, code.ShortCode)).Count();
    }
}
