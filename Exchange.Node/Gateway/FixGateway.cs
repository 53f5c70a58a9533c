using Exchange.Actors.Sessions.Fix;

namespace Exchange.Node.Gateway;

/// <summary>The FIX port. Nothing reaches a session until its Logon has named it and given its password.</summary>
internal static class FixGateway
{
    public static FrameReader Frames(Stream stream, int maxBodyBytes = FixFramer.MaxBodyBytes) =>
        new(stream, (ReadOnlySpan<byte> bytes, out string? fault) => FixFramer.Measure(bytes, out fault, maxBodyBytes), 4 * maxBodyBytes);

    public static async Task ServeAsync(MemberConnection connection)
    {
        var reader = Frames(connection.Stream);
        if (await connection.ReadLogonAsync(reader) is not { } logon)
            return;

        string venue = connection.Host.Identity.CompId;
        if (!FixFramer.Is(logon, Tag.MsgType, 'A'))
        {
            connection.Ignore("its first message is not a Logon");
        }
        else if (FixFramer.Text(logon, Tag.TargetCompId) != venue)
        {
            connection.Ignore($"its TargetCompID (56) is not {venue}");
        }
        else if (connection.Identify(FixFramer.Text(logon, Tag.SenderCompId)) is { } login)
        {
            string? cause = !await connection.VerifyAsync(FixFramer.Text(logon, Tag.Password), login) ? "Password (554) is missing or wrong"
                : login.Protocol is not (SessionProtocol.Fix or SessionProtocol.DropCopy) ? "this session is not for FIX"
                : null;
            if (cause is null)
                await new MemberSocket(connection, reader, login).RunAsync(logon);
            else
                await connection.RefuseAsync(login, cause, FixLogon.Refusal(venue, login.Name, cause));
        }
    }
}
