namespace Exchange.Node.TestVenue.Client;

internal enum RequestKind
{
    Enter,
    Amend,
    Cancel,
}

/// <param name="Number">A trader's requests are numbered from 1, without gaps.</param>
/// <param name="Instrument">The UMTF symbol for FIX, and the id for ATP.</param>
/// <param name="Order">The number of the request that entered the order.</param>
/// <param name="Previous">The number of the request that last entered or amended it.</param>
internal readonly record struct TraderRequest(long Number, RequestKind Kind, string Instrument, OrderTerms Terms, long Order = 0, long Previous = 0);

internal enum NewsKind
{
    Accepted,
    Amended,
    Filled,
    Cancelled,
    Rejected,

    /// <summary>An amendment or cancel of an order that had ended.</summary>
    TooLate,
}

/// <param name="Request">The request that it answers, or else an earlier one about the same order.</param>
internal readonly record struct TraderNews(long Request, NewsKind Kind, string? Cause = null, Quantity Quantity = default, Price Price = default, long Trade = 0);

/// <summary>One logged-on session of either protocol. It passes on news of its own requests only, one item at a time; disposing logs out and passes on the last.</summary>
internal interface ITrader : IAsyncDisposable
{
    /// <summary>Completes when it can trade no more, with the cause.</summary>
    Task<string> Closed { get; }

    /// <summary>The request may wait for <see cref="FlushAsync"/>. A failure is reported by <see cref="Closed"/>, not here.</summary>
    ValueTask SendAsync(TraderRequest request);

    ValueTask FlushAsync();
}
