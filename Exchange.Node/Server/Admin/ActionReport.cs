using System.ComponentModel.DataAnnotations;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Node.Server.Admin;

/// <summary>An action and what has come of it, as an operator is told.</summary>
/// <param name="Error">The cause of a refusal.</param>
internal sealed record ActionReport(
    long Number, DateTimeOffset Time, string Who, string What, string Reason,
    [AllowedValues("done", "pending", "refused")] string State, string Summary, int ConnectionsCut, int OrdersCancelled,
    int TradesBroken, string[] Awaiting, DateTimeOffset? Finished, string? Note, string? Error)
{
    private const int MaxNamed = 10;

    public static ActionReport Of(ActionRecord record, VenueDirectory directory)
    {
        var effects = record.Effects;
        ActorId[] awaited = [.. record.Awaited.Where(each => each.Count > 0).Select(each => each.Actor)];
        string[] awaiting = [.. awaited.Take(MaxNamed).Select(actor => NameOf(actor, directory))];
        if (awaited.Length > MaxNamed)
            awaiting = [.. awaiting, $"{awaited.Length - MaxNamed} more"];
        var (state, summary) =
            record.Finished is null ? ("pending", $"Pending: waiting for {string.Join(", ", awaiting)}. It will finish by itself.")
            : effects.Refusal is not null ? ("refused", $"Refused: {effects.Refusal}")
            : ("done", $"Done{Counted(record)}. {effects.Note}".TrimEnd());
        return new ActionReport(
            record.Number, VenueTime.WithOffset(record.Time), record.Who, record.What, record.Why, state, summary,
            effects.Connections, effects.Orders, effects.Trades, awaiting,
            record.Finished is { } time ? VenueTime.WithOffset(time) : null, effects.Note, effects.Refusal);
    }

    /// <summary>Adds the request's warnings to the report, unless the action was refused.</summary>
    public ActionReport Warned(IReadOnlyList<string> warnings) => warnings.Count == 0 || Error is not null ? this : this with
    {
        Summary = string.Join(' ', [Summary, .. warnings]),
        Note = string.Join(' ', [Note, .. warnings]).TrimStart(),
    };

    private static string Counted(ActionRecord record)
    {
        var always = Verbs.All.OfType<ActionVerb>().FirstOrDefault(verb => verb.Name == record.What.Split(' ')[0])?.Reports ?? Counts.None;
        (Counts Kind, int Count, string Noun, string Fate)[] counts =
        [
            (Counts.Connections, record.Effects.Connections, "connection", "cut"),
            (Counts.Orders, record.Effects.Orders, "order", "cancelled"),
            (Counts.Trades, record.Effects.Trades, "trade", "broken"),
        ];
        var told = counts.Where(each => each.Count > 0 || always.HasFlag(each.Kind));
        return string.Concat(told.Select((each, index) => $"{(index == 0 ? ':' : ',')} {each.Count} {each.Noun}{(each.Count == 1 ? "" : "s")} {each.Fate}"));
    }

    private static string NameOf(ActorId actor, VenueDirectory directory)
    {
        string symbol = directory.Find(new InstrumentId(actor.Number))?.Umtf ?? $"instrument {actor.Number}";
        return actor.Kind switch
        {
            ActorKind.Continuous => $"the continuous book of {symbol}",
            ActorKind.Aod => $"the Auction on Demand book of {symbol}",
            ActorKind.Mac => $"the Market at Close book of {symbol}",
            ActorKind.Capture => $"the trade capture book of {symbol}",
            ActorKind.Session => $"the session {directory.AllLogins.FirstOrDefault(login => login.Id.Value == actor.Number)?.Name ?? $"numbered {actor.Number}"}",
            ActorKind.Instruments => "the instrument supervisor",
            ActorKind.Members => "the session supervisor",
            ActorKind.SelfTrades => "the self-trade supervisor",
            ActorKind.Records => "the record keeper",
            ActorKind.Day => "the day supervisor",
            ActorKind.Kills => "the kill switch",
            _ => actor.ToString(),
        };
    }
}
