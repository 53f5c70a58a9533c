using System.Threading.Channels;
using Exchange.Contracts.Atp;

namespace Exchange.Node.TestVenue.Client;

/// <summary>What the program's ATP tools share. Like <see cref="FixClient"/>, each ends with its connection.</summary>
internal static class AtpSessions
{
    /// <summary>Logs in, passes over the day's earlier messages, and gives the sequence number that the first request will have.</summary>
    public static async Task<(AtpClient Client, uint First)> LogInAsync(AtpClientOptions login, CancellationToken stop)
    {
        AtpClient? client = null;
        try
        {
            client = await AtpClient.ConnectAsync(login, stop);
            while (true)
            {
                if ((await client.Events.ReadAsync(stop)).Message is AtpLoginResponse response)
                    return (client, response.NextExpected);
            }
        }
        catch (Exception failure) when (failure is AtpException or ChannelClosedException or OperationCanceledException)
        {
            if (client is not null)
                await client.DisposeAsync();
            stop.ThrowIfCancellationRequested();
            throw CommandException.Failed($"Could not log in as {login.SenderId}: {(failure as AtpException ?? failure.GetBaseException()).Message}");
        }
    }

    /// <summary>Why a session that had logged in has ended.</summary>
    public static string CauseOf(AtpException failure) => failure.InnerException is { } lost ? $"the connection was lost: {lost.Message}" : failure.Message;

    /// <summary>A reject's or a cancel's reason, by its number in the specification and its name.</summary>
    public static string Describe(Enum reason) => $"reason {reason:D}, {reason}";
}
