using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Serilog;

namespace Exchange.Actors.Hosting;

/// <summary>What the venue does by itself when its journal is harmed. Each is journaled as an operator's action is.</summary>
internal sealed class SafetyActions(VenueHost host, CancellationToken stop)
{
    public const string Who = "the venue";

    /// <summary>Halts a damaged book's instrument, or cancels a damaged session's orders. The action ends after the repair.</summary>
    public async Task ContainAsync(Damage damage)
    {
        try
        {
            await host.RefreshDirectoryAsync(stop);
            if (await ActionForAsync(damage.Actor) is var (what, action))
                await host.AskAsync<ActionRecord>(ActorId.Operations, new Act($"{Who}/{Guid.NewGuid()}", Who, damage.Cause, what, action, Wait: false), stop);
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

    /// <summary>Orders that had traded or been cancelled in the lost rows are open again. A halt cancels them before members return.</summary>
    public Task HaltVenueAsync(LostRows loss) => host.AskAsync<ActionRecord>(
        ActorId.Operations, new Act($"{Who}/{loss.Key}", Who, loss.Cause, "halt --venue", new SetStatus(Scope.Venue, "", TradingStatus.Halted)), stop);

    private async Task<(string What, object Action)?> ActionForAsync(ActorId actor)
    {
        if (actor.Kind == ActorKind.Session)
        {
            var session = new SessionId(actor.Number);
            return ($"cancel the orders of {host.NameOf(actor)}", new WithdrawOrders(session, default, CancelReason.Operator, null));
        }
        if (!actor.IsBook || host.Directory.Find(new InstrumentId(actor.Number)) is not { } listing)
            return null;

        // After the repair, an order that was waiting may reach the book ahead of the halt. Its trade must not stand.
        var now = (await host.AskAsync<Mark>(ActorId.Operations, new GetMark(), stop)).Time;
        return ($"halt {listing.Umtf}", new SetStatus(Scope.Instrument, listing.Umtf, TradingStatus.Halted, Since: now));
    }
}
