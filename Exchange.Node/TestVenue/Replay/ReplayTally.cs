namespace Exchange.Node.TestVenue.Replay;

/// <param name="Rejects">How many commands were turned down, by cause.</param>
/// <param name="Elapsed">From the first command sent to the last one answered.</param>
internal sealed record ReplayResult(IReadOnlyList<FlowFill> Fills, IReadOnlyDictionary<string, int> Rejects, TimeSpan Elapsed);

/// <summary>Collects a run's fills and rejects from the reports of either protocol.</summary>
internal sealed class ReplayTally
{
    /// <summary>How long a run waits without any answer.</summary>
    public static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(60);

    private readonly List<FlowFill> _fills = [];
    private readonly Dictionary<long, int> _fillOfTrade = [];
    private readonly Dictionary<string, int> _rejects = [];

    public static CommandException Stopped(int answered, LobsterDay day, string cause) =>
        CommandException.Failed($"The replay stopped after {answered} of {day.Commands.Count} commands: {cause.TrimEnd('.')}.");

    public void Reject(string cause) => _rejects[cause] = _rejects.GetValueOrDefault(cause) + 1;

    // Both sides of a trade are ours, unless somebody else is in the book; then the other id stays 0.
    public void Fill(long trade, long order, bool isIncoming, Price price, Quantity size)
    {
        if (!_fillOfTrade.Remove(trade, out int index))
        {
            _fillOfTrade[trade] = index = _fills.Count;
            _fills.Add(new FlowFill(0, 0, price, size));
        }
        _fills[index] = isIncoming ? _fills[index] with { Incoming = order } : _fills[index] with { Resting = order };
    }

    public ReplayResult Result(TimeSpan elapsed) => new(_fills, _rejects, elapsed);
}
