using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

/// <summary>Asks a sharded actor, again if need be, since it may be moving.</summary>
internal sealed class ShardClient(ShardRouter router, NodeLifetime lifetime) : IActorClient
{
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    public async Task<object> AskAsync(ActorId to, object request, CancellationToken stop)
    {
        using var asking = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            var answers = new List<Task<object>>();
            for (var pause = FirstPause; ; pause = TimeSpan.FromTicks(Math.Min(2 * pause.Ticks, LongestPause.Ticks)))
            {
                answers.Add(router.AskAsync(to, request, ReplyTimeout, asking.Token));
                var again = Task.Delay(request is IUnrepeatable ? Timeout.InfiniteTimeSpan : pause, asking.Token);
                var first = await Task.WhenAny([lifetime.Failure, .. answers, again]);
                stop.ThrowIfCancellationRequested();
                if (first == lifetime.Failure)
                    throw new VenueException(await lifetime.Failure);
                if (first is Task<object> answer)
                    return await answer;
            }
        }
        catch (AskTimeoutException)
        {
            throw new VenueException($"{to} has not answered for {ReplyTimeout.TotalMinutes} minutes.");
        }
        finally
        {
            await asking.CancelAsync();
        }
    }
}
