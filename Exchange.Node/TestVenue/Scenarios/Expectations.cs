namespace Exchange.Node.TestVenue.Scenarios;

/// <summary>Compares a step's events with its <c>&gt;</c> lines: all of them, in order, except among neighbours whose order means nothing.</summary>
internal static class Expectations
{
    public static bool AreMet(IReadOnlyList<ScenarioEvent> expected, IReadOnlyList<ScenarioEvent> events)
    {
        if (expected.Count != events.Count)
            return false;
        for (int start = 0, end; start < events.Count; start = end)
        {
            for (end = start + 1; end < events.Count && IsUnordered(events[start]) && IsUnordered(events[end]);)
                end++;
            if (!CanPair([.. expected.Take(start..end)], [.. events.Take(start..end)]))
                return false;
        }
        return true;
    }

    private static bool IsUnordered(ScenarioEvent happened) => happened.Kind is "cancelled" or "restated" or "busted";

    // A line that gives few fields may fit several events, so an earlier pairing gives way when a later line needs its event.
    private static bool CanPair(ScenarioEvent[] expected, ScenarioEvent[] events)
    {
        var takenBy = new ScenarioEvent?[events.Length];
        return expected.All(line => Pair(line, []));

        bool Pair(ScenarioEvent line, HashSet<int> tried)
        {
            // Free events come first, or a run of like lines would each displace all those before it.
            foreach (int i in Enumerable.Range(0, events.Length).Where(i => takenBy[i] is null).Concat(Enumerable.Range(0, events.Length)))
            {
                if (events[i].Meets(line) && tried.Add(i) && (takenBy[i] is not { } other || Pair(other, tried)))
                {
                    takenBy[i] = line;
                    return true;
                }
            }
            return false;
        }
    }
}
