namespace Exchange.Node.BackOffice.Reports;

/// <summary>What each key stood for when a day began, and how that changed during it.</summary>
internal sealed class Timeline<TKey, TValue>(Timestamp dayStart)
    where TKey : notnull
{
    private readonly Dictionary<TKey, List<(Timestamp From, TValue Value)>> _versions = [];

    public IEnumerable<TValue> AllVersions => _versions.Values.SelectMany(versions => versions, (_, version) => version.Value);

    /// <summary>Records a key's value from a time on. Calls must come in time order.</summary>
    public void Set(TKey key, Timestamp from, TValue value)
    {
        if (from < dayStart || !_versions.TryGetValue(key, out var versions))
            _versions[key] = [(from, value)];
        else if (!Equals(versions[^1].Value, value))
            versions.Add((from, value));
    }

    /// <summary>A key's value at a time. Before its first value was set, that value is given.</summary>
    public TValue At(TKey key, Timestamp time)
    {
        var versions = _versions[key];
        int index = versions.Count - 1;
        while (index > 0 && versions[index].From > time)
            index--;
        return versions[index].Value;
    }
}
