using System.Collections.Concurrent;

namespace Exchange.Tests.Faults;

internal enum Harm
{
    Lost,
    Duplicated,
    Reordered,
    Other,
}

/// <summary>Every way in which the venue has broken its promise in a run.</summary>
internal sealed class Findings
{
    private readonly ConcurrentQueue<(Harm Harm, string What)> _all = new();

    public void Add(Harm harm, string what) => _all.Enqueue((harm, what));

    /// <summary>What was heard must be just what is on record, each thing once.</summary>
    public void Compare(string what, IEnumerable<string> heard, IEnumerable<string> recorded)
    {
        var (counts, known) = (heard.CountBy(each => each).ToDictionary(), recorded.ToHashSet());
        foreach (var (each, count) in counts.Where(each => each.Value > 1))
            Add(Harm.Duplicated, $"Of {what}, {each} was heard {count} times");
        foreach (string each in counts.Keys.Except(known))
            Add(Harm.Lost, $"Of {what}, {each} was heard but is not on record");
        foreach (string each in known.Except(counts.Keys))
            Add(Harm.Lost, $"Of {what}, {each} is on record but was never heard");
    }

    public int Count(Harm harm) => _all.Count(finding => finding.Harm == harm);

    public void AssertNone() => Assert.True(_all.IsEmpty, $"{this}\n{string.Join('\n', _all.Take(20))}");

    public override string ToString() => string.Join(", ", Enum.GetValues<Harm>().Select(harm => $"{Count(harm)} {harm.ToString().ToLowerInvariant()}"));
}
