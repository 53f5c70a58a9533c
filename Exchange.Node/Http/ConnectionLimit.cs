using System.Net;
using Exchange.Node.Access;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;

namespace Exchange.Node.Http;

/// <summary>
/// Bounds the HTTP port's connections without letting strangers keep an operator from the kill switch. When the port is full, a new connection
/// takes the place of one that has shown no token: the oldest, of the source that has the most.
/// </summary>
internal sealed class ConnectionLimit
{
    public const int Most = 512;

    // Oldest first.
    private readonly List<Place> _places = [];

    /// <summary>The request has shown a token, so its connection gives way to none.</summary>
    public static void Keep(HttpContext context) => context.Features.Get<Place>()?.IsKept = true;

    public async Task HoldAsync(ConnectionContext connection, ConnectionDelegate serve)
    {
        var place = new Place(connection, Brake.SourceOf(((IPEndPoint)connection.RemoteEndPoint!).Address));
        if (!TryTake(place))
            return;
        try
        {
            connection.Features.Set(place);
            await serve(connection);
        }
        finally
        {
            lock (_places)
                _places.Remove(place);
        }
    }

    private bool TryTake(Place place)
    {
        // A connection is disposed only after it has left the list, so one that is aborted under the lock is still whole.
        lock (_places)
        {
            if (_places.Count >= Most)
            {
                if (_places.Where(each => !each.IsKept).GroupBy(each => each.Source).MaxBy(source => source.Count())?.First() is not { } stranger)
                    return false;
                _places.Remove(stranger);
                stranger.Connection.Abort();
            }
            _places.Add(place);
            return true;
        }
    }

    private sealed class Place(ConnectionContext connection, IPAddress source)
    {
        public volatile bool IsKept;

        public ConnectionContext Connection => connection;

        public IPAddress Source => source;
    }
}
