using Exchange.Node.Server.Admin;

namespace Exchange.Node.Server.Http;

/// <summary>Counts one kind of WebSocket, so that no kind can take another's places.</summary>
internal sealed class StreamLimit(int most, string kind)
{
    private int _open;

    public async Task RunAsync(Func<Task> stream)
    {
        try
        {
            if (Interlocked.Increment(ref _open) > most)
                throw ApiException.Unavailable($"The node has {most} {kind} streams already.");
            await stream();
        }
        finally
        {
            Interlocked.Decrement(ref _open);
        }
    }
}
