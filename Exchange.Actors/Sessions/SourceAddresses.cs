using System.Net;
using System.Net.Sockets;

namespace Exchange.Actors.Sessions;

/// <summary>Where a session may connect from: IP addresses and CIDR blocks, with spaces between them.</summary>
internal static class SourceAddresses
{
    public const int MaxEntries = 64;

    public static bool IsWellFormed(string list) => Entries(list) is { Length: <= MaxEntries } entries && entries.All(entry => Parse(entry) is not null);

    /// <param name="list">Null allows every address.</param>
    public static bool Allow(string? list, IPAddress address) =>
        list is null || Entries(list).Any(entry => Parse(entry)?.Contains(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address) == true);

    private static string[] Entries(string list) => list.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    // The library would take 10.1 for 10.0.0.1, 010.0.0.1 for 8.0.0.1 and 10.1.2.3/8 for 10.0.0.0/8. Each is more likely a slip.
    private static IPNetwork? Parse(string entry)
    {
        string first = entry.Split('/')[0];
        if (!IPAddress.TryParse(first, out var address) || (address.AddressFamily == AddressFamily.InterNetwork ? address.ToString() != first : first.Contains('[')))
            return null;
        string block = first == entry ? $"{entry}/{8 * address.GetAddressBytes().Length}" : entry;
        return IPNetwork.TryParse(block, out var network) && network.BaseAddress.Equals(address) && !address.IsIPv4MappedToIPv6 ? network : null;
    }
}
