using System.Diagnostics;

namespace Exchange.Tests.Faults;

internal enum Book
{
    Continuous,
    Aod,
    Mac,
}

internal enum Verb
{
    Enter,
    Amend,
    Cancel,
}

/// <param name="Id">Counts a member's requests from 1.</param>
/// <param name="Price">Null in Market at Close.</param>
internal sealed record Request(int Id, Verb Verb, string Symbol, Book Book, bool IsBuy, int Quantity, decimal? Price, bool IsPeg = false)
{
    /// <summary>The request that entered the order.</summary>
    public int Order { get; init; } = Id;

    /// <summary>The order's latest request before this one.</summary>
    public int Previous { get; init; }
}

/// <summary>A request and what came of it. Times are those of <see cref="Stopwatch"/>.</summary>
/// <param name="Reject">The reason's word.</param>
internal readonly record struct Outcome(Request Request, long Made, long? Answered = null, string Reject = null);

/// <summary>A member's record of its requests and orders, whatever its protocol. Each request must have one answer, in its book's order.</summary>
internal sealed class Blotter(string session, Findings findings)
{
    private readonly Lock _lock = new();
    private readonly List<Outcome> _outcomes = [];
    private readonly Dictionary<(string, Book), int> _lastAnswered = [];
    private readonly HashSet<int> _open = [];
    private readonly HashSet<int> _ended = [];
    private readonly Dictionary<string, Book> _fills = [];

    public Outcome[] Outcomes => Read(_outcomes.ToArray);

    /// <summary>The orders that it has been told are accepted, and not that they have ended.</summary>
    public int[] Open => Read(_open.ToArray);

    public int FillsIn(Book book) => Read(() => _fills.Values.Count(each => each == book));

    public bool HasEnded(int order) => Read(() => _ended.Contains(order));

    public void Made(Request request)
    {
        lock (_lock)
            _outcomes.Add(new Outcome(request, Stopwatch.GetTimestamp()));
    }

    public void Answered(int id, string reject = null)
    {
        lock (_lock)
        {
            var outcome = _outcomes[id - 1];
            var request = outcome.Request;
            if (outcome.Answered is not null)
                findings.Add(Harm.Duplicated, $"{session} had two answers to {request}");
            _outcomes[id - 1] = outcome with { Answered = Stopwatch.GetTimestamp(), Reject = reject };
            if (request.Verb == Verb.Enter)
                (reject is null ? _open : _ended).Add(id);

            // A reject may be the gateway's own, which can overtake a book's answers.
            if (reject is not null)
                return;
            if (_lastAnswered.GetValueOrDefault((request.Symbol, request.Book)) > id)
                findings.Add(Harm.Reordered, $"{session} had the answer to {request} after that to a later request");
            _lastAnswered[(request.Symbol, request.Book)] = id;
        }
    }

    /// <param name="id">Any request for the order.</param>
    /// <param name="fill">The fill's own id.</param>
    public void Filled(int id, string fill)
    {
        lock (_lock)
        {
            var request = _outcomes[id - 1].Request;
            if (!_fills.TryAdd(fill, request.Book))
                findings.Add(Harm.Duplicated, $"{session} had fill {fill} twice");
            if (!_open.Contains(request.Order))
                findings.Add(Harm.Reordered, $"{session} had fill {fill} when {request} was not open");
        }
    }

    public void Ended(int id)
    {
        lock (_lock)
        {
            var request = _outcomes[id - 1].Request;
            _open.Remove(request.Order);
            if (!_ended.Add(request.Order))
                findings.Add(Harm.Duplicated, $"{session} was told twice that the order of {request} had ended");
        }
    }

    private T Read<T>(Func<T> read)
    {
        lock (_lock)
            return read();
    }
}
