using Exchange.Actors.Sessions.Fix;
using Exchange.Actors.Time;

namespace Exchange.Node.Server.Gateway;

/// <summary>The FIX port. Nothing reaches a session until its Logon has named it and given its password.</summary>
internal static class FixGateway
{
    public static FrameReader Frames(Stream stream, int maxBodyBytes = FixFramer.MaxBodyBytes) =>
        new(stream, (ReadOnlySpan<byte> bytes, out string? fault) => FixFramer.Measure(bytes, out fault, maxBodyBytes), 4 * maxBodyBytes);

    public static async Task ServeAsync(MemberConnection connection)
    {
        // Garbled bytes end the connection before the Logon, and are ignored after it.
        bool hasLogon = false;
        int Measure(ReadOnlySpan<byte> bytes, out string? fault) =>
            hasLogon ? FixGarbled.Measure(bytes, out fault) : FixFramer.Measure(bytes, out fault);
        var reader = new FrameReader(connection.Stream, Measure, 4 * FixFramer.MaxBodyBytes);
        if (await connection.ReadLogonAsync(reader) is not { } frame)
            return;
        hasLogon = true;

        var logon = new FixInbound(frame);
        if (connection.Identify(logon.Text(Tag.SenderCompId)) is not { } login)
            return;

        string venue = connection.Gateway.CompId;
        if (logon.Type != "A")
            connection.Refuse("its first message is not a Logon");
        else if (logon.Text(Tag.TargetCompId) != venue)
            connection.Refuse($"its TargetCompID (56) is not {venue}");
        else if (!await connection.VerifyAsync(logon.Text(Tag.Password), login))
            await RefuseAsync("Password (554) is missing or wrong");
        else if (login.Protocol is not (SessionProtocol.Fix or SessionProtocol.DropCopy))
            await RefuseAsync("this session is not for FIX");
        else
            await new MemberSocket(connection, reader, login).RunAsync(frame);

        Task RefuseAsync(string cause) =>
            connection.RefuseAsync(cause, FixLogon.RefusalOutsideSequence(logon, new FixWriter(venue, login.Name, SteadyClock.Shared), cause));
    }
}
