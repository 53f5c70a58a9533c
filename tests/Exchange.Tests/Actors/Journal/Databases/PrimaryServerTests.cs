using System.Net.Sockets;
using Exchange.Actors.Journal;

namespace Exchange.Tests.Actors.Journal.Databases;

public sealed class PrimaryServerTests
{
    [SkippableFact]
    public void Linux_gives_up_on_data_that_the_server_has_not_acknowledged_after_30_seconds()
    {
        Repo.Require(OperatingSystem.IsLinux(), "The setting is Linux's");
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        byte[] milliseconds = new byte[sizeof(int)];

        PrimaryServer.LimitRetransmission(socket);

        socket.GetRawSocketOption((int)SocketOptionLevel.Tcp, PrimaryServer.TcpUserTimeout, milliseconds);
        Assert.Equal(30_000, BitConverter.ToInt32(milliseconds));
    }
}
