using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Serilog;

namespace Exchange.Actors.Hosting;

/// <summary>What the venue does by itself when its journal is harmed. Each is journaled as an operator's action is.</summary>
internal sealed class SafetyActions(VenueClient venue, NodeLifetime lifetime, DamagedActors damaged, ClusterWitness? witness = null)
{
    public const string Who = "the venue";

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Halts a damaged book's instrument, or cancels a damaged session's orders. The action ends after the repair.</summary>
    public async Task ContainAsync(Damage damage)
    {
        try
        {
            await venue.RefreshDirectoryAsync(lifetime.Stopping);
            if (await ActionForAsync(damage.Actor) is var (what, action))
                await venue.AskAsync<ActionRecord>(ActorId.Operations, new Act($"{Who}/{Guid.NewGuid()}", Who, damage.Cause, what, action, Wait: false), lifetime.Stopping);
        }
        catch (VenueException failure)
        {
            Log.Error("{Actor} is damaged, and trading around it could not be stopped: {Cause}", damage.Actor, failure.Message);
        }
        catch (OperationCanceledException)
        {
            // This node is stopping, and the actor's next node finds the damage again.
        }
    }

    /// <summary>
    /// Halts the venue if the database has lost confirmed rows since it last traded. Orders that had traded or been cancelled
    /// in those rows are open again, and the halt cancels them. It has to end before members are let in.
    /// </summary>
    public async Task HaltAfterLossAsync(CancellationToken stop)
    {
        if (witness?.EarlierLoss is not { } loss)
            return;
        var halt = new Act($"{Who}/{loss.Key}", Who, loss.Cause, "halt --venue", new SetStatus(Scope.Venue, "", TradingStatus.Halted), Wait: false);

        // A damaged book cannot take part until it is repaired, and takes no orders until then, so it is not waited for.
        while ((await venue.AskAsync<ActionRecord>(ActorId.Operations, halt, stop)).Awaited.Any(each => !damaged.Has(each.Actor)))
            await Task.Delay(PollInterval, stop);
        witness.ReportHalted(loss);
    }

    private async Task<(string What, object Action)?> ActionForAsync(ActorId actor)
    {
        if (actor.Kind == ActorKind.Session)
        {
            var session = new SessionId(actor.Number);
            return ($"cancel the orders of {venue.Directory.NameOf(actor)}", new WithdrawOrders(session, default, CancelReason.Operator, null));
        }
        if (!actor.IsBook || venue.Directory.Find(new InstrumentId(actor.Number)) is not { } listing)
            return null;

        // After the repair, an order that was waiting may reach the book ahead of the halt. Its trade must not stand.
        var now = (await venue.AskAsync<Mark>(ActorId.Operations, new GetMark(), lifetime.Stopping)).Time;
        return ($"halt {listing.Umtf}", new SetStatus(Scope.Instrument, listing.Umtf, TradingStatus.Halted, now, (byte)actor.Kind));
    }
}
