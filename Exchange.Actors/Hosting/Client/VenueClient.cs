using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;

namespace Exchange.Actors.Hosting;

/// <summary>Gets a request to a durable actor, wherever and however it runs, and gives its answer.</summary>
internal interface IActorClient
{
    /// <exception cref="VenueException">No answer will come.</exception>
    Task<object> AskAsync(ActorId to, object request, CancellationToken stop);
}

/// <summary>How code outside the actors asks them, acts as an operator and keeps its directory current.</summary>
internal sealed class VenueClient(IActorClient actors, VenueDirectory directory, PasswordHasher hasher)
{
    public VenueDirectory Directory => directory;

    /// <exception cref="VenueException">The actor has declined, or no answer will come.</exception>
    public async Task<T> AskAsync<T>(ActorId to, object request, CancellationToken stop = default)
    {
        object answer = await actors.AskAsync(to, request, stop);
        return answer is Declined declined ? throw new VenueException(declined.Cause) : (T)answer;
    }

    /// <summary>Journals an operator's action and waits for it. If it is not finished in time, the record says who has yet to do their part.</summary>
    public async Task<ActionRecord> ActAsync(Act act, TimeSpan timeout, CancellationToken stop = default)
    {
        if (act.Action is PutSession put)
            act = act with { Action = put with { After = hasher.Hashed(put.After) } };
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(stop);
        waiting.CancelAfter(timeout);
        try
        {
            var finished = await AskAsync<ActionRecord>(ActorId.Operations, act, waiting.Token);
            if (act.Action is PutInstrument or PutSession or SetStatus or ConfirmFiles)
                await RefreshDirectoryAsync(waiting.Token);
            return finished;
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return await AskAsync<ActionRecord>(ActorId.Operations, act with { Wait = false }, stop);
        }
    }

    public async Task RefreshDirectoryAsync(CancellationToken stop = default)
    {
        directory.Update(await AskAsync<Listings>(ActorId.InstrumentSupervisor, new GetListings(directory.ListingsVersion), stop));
        await RefreshLoginsAsync(stop);
    }

    public async Task RefreshLoginsAsync(CancellationToken stop) =>
        directory.Update(await AskAsync<Logins>(ActorId.SessionSupervisor, new GetLogins(directory.LoginsVersion), stop));
}
