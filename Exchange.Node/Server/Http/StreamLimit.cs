using Exchange.Node.Server.Admin;

namespace Exchange.Node.Server.Http;

/// <summary>Limits the open WebSockets of one kind, so that no kind can crowd out another.</summary>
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
