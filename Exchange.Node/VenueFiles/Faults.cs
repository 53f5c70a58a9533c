namespace Exchange.Node.VenueFiles;

/// <summary>Where some input came from: a file's name, or any other source, and the physical line if there is one.</summary>
internal readonly record struct Place(string Source, int Line = 0, string? Column = null)
{
    public override string ToString() => (Line > 0 ? $"{Source}:{Line}" : Source) + (Column is null ? "" : $": column {Column}");
}

/// <summary>Collects all that is wrong with some input, so that its author can mend it in one go. Warnings are passed on at once.</summary>
internal sealed class Faults(Action<string>? warn = null)
{
    /// <summary>The most that one message names. The rest are counted.</summary>
    public const int MaxListed = 1_000;

    private readonly List<(Place Place, string Cause)> _found = [];

    public int Count => _found.Count;

    public IEnumerable<(Place Place, string Cause)> All => _found;

    /// <summary>By source, then by line.</summary>
    public IEnumerable<string> Lines => _found
        .OrderBy(fault => fault.Place.Source, StringComparer.Ordinal).ThenBy(fault => fault.Place.Line)
        .Select(fault => $"{fault.Place}: {fault.Cause}");

    public void Add(Place place, string cause) => _found.Add((place, cause));

    public void Warn(Place place, string cause) => warn?.Invoke($"{place}: {cause}");

    public void ThrowIfAny()
    {
        if (Count > 0)
            throw ToException();
    }

    public CommandException ToException() => CommandException.BadInput(string.Join(Environment.NewLine, Count > MaxListed
        ? Lines.Take(MaxListed).Append($"and {Count - MaxListed} more faults")
        : Lines));
}
