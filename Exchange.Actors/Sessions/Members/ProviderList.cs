namespace Exchange.Actors.Sessions;

/// <summary>Keeps a member's list of symbols (<see cref="Member.ProviderIn"/>) true to its status in each instrument, whatever that is called.</summary>
internal static class ProviderList
{
    public static bool CanHold(string symbol) => !symbol.AsSpan().ContainsAny(" ,;");

    public static string? Renamed(string? list, SymbolsChanged change) => Join(Follow(list, change.Old.Zip(change.New)));

    public static MemberRecorded Renamed(MemberRecorded member, SymbolsChanged change) => member with
    {
        Current = member.Current with { ProviderIn = Renamed(member.Current.ProviderIn, change) },
        FiledSymbolsNow = UnlessAsFiled(Follow(member.FiledSymbolsNow ?? member.Filed.ProviderIn, change.Old.Zip(change.New)), member.Filed),
    };

    /// <summary>
    /// Takes in only what the file has added or dropped, so that it undoes no grant, suspension or rename.
    /// A file that catches up with a rename adds and drops nothing.
    /// </summary>
    /// <returns>The member's list, and its <see cref="MemberRecorded.FiledSymbolsNow"/>.</returns>
    public static (string? Current, string? FiledNow) Merge(MemberRecorded old, Member filed)
    {
        string[] before = Split(old.FiledSymbolsNow ?? old.Filed.ProviderIn);
        var added = Split(filed.ProviderIn).Except(Split(old.Filed.ProviderIn)).ToHashSet();

        // Once the file has an instrument's new symbol, its old one stands for whichever has that now.
        var renames = Split(old.Filed.ProviderIn).Zip(before, (was, now) => (Old: was, New: now)).Where(rename => !added.Contains(rename.New));
        string[] after = Follow(filed.ProviderIn, renames);
        string[] kept = [.. Split(old.Current.ProviderIn).Except(before.Except(after))];

        // Symbols keep the file's order, and those that it lacks come last.
        return (Join(after.Except(before.Except(kept)).Concat(kept)), UnlessAsFiled(after, filed));
    }

    private static string[] Split(string? list) => list?.Split(' ') ?? [];

    private static string? Join(IEnumerable<string> symbols) => string.Join(' ', symbols.Where(symbol => symbol.Length > 0).Distinct()) is [_, ..] list ? list : null;

    private static string? UnlessAsFiled(string[] symbols, Member filed) => symbols.SequenceEqual(Split(filed.ProviderIn)) ? null : string.Join(' ', symbols);

    private static string[] Follow(string? list, IEnumerable<(string Old, string New)> renames)
    {
        var names = renames.DistinctBy(rename => rename.Old).ToDictionary();
        return [.. Split(list).Select(symbol => names.GetValueOrDefault(symbol, symbol))];
    }
}
