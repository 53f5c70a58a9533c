using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching;

/// <summary>A member's request, an <see cref="IdBlock"/> for the lease, or one of the records below.</summary>
internal readonly record struct Step(Timestamp Now, object Command);

/// <summary>The instrument's state from now on.</summary>
internal sealed record Market(BookRules Rules, Price? Reference, TradingHours Hours, bool Halted = false, bool Suspended = false)
{
    public EntryChecks Checks() => new(Rules, Reference) { Hours = Hours, Halted = Halted, Suspended = Suspended };
}

internal sealed record ExpireDue;

/// <summary>A new day takes back the lease, and ids start again.</summary>
internal sealed record ReturnIds;

internal sealed record RenumberOrders;

internal sealed record RoundOrders;
