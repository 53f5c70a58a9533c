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

    public int Count(Harm harm) => _all.Count(finding => finding.Harm == harm);

    public void AssertNone() => Assert.True(_all.IsEmpty, $"{this}\n{string.Join('\n', _all.Take(20))}");

    public override string ToString() => string.Join(", ", Enum.GetValues<Harm>().Select(harm => $"{Count(harm)} {harm.ToString().ToLowerInvariant()}"));
}
