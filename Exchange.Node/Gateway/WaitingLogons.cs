using System.Net;
using Exchange.Node.Access;

namespace Exchange.Node.Gateway;

/// <summary>A port's connections that have yet to log on, by address, so that no one address can take up the port without a password.</summary>
internal sealed class WaitingLogons(int mostPerAddress)
{
    private readonly Dictionary<IPAddress, int> _counts = [];

    /// <summary>Gives what ends the wait, which may be called more than once; null if the address has too many waiting.</summary>
    public Action? TryBegin(IPAddress peer)
    {
        var address = Brake.SourceOf(peer);
        lock (_counts)
        {
            int count = _counts.GetValueOrDefault(address);
            if (count >= mostPerAddress)
                return null;
            _counts[address] = count + 1;
        }
        bool hasEnded = false;
        return () =>
        {
            lock (_counts)
            {
                if (!hasEnded && --_counts[address] == 0)
                    _counts.Remove(address);
                hasEnded = true;
            }
        };
    }
}
