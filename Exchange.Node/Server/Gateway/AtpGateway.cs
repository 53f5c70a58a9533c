using Exchange.Contracts.Atp;

namespace Exchange.Node.Server.Gateway;

/// <summary>The ATP port. Nothing reaches a session until its Login has named it and given its password.</summary>
internal static class AtpGateway
{
    private const int BufferBytes = 32 * 1024;

    public static async Task ServeAsync(MemberConnection connection)
    {
        var reader = new FrameReader(connection.Stream, AtpFrame.Measure, BufferBytes);
        if (await connection.ReadLogonAsync(reader) is not { } frame)
            return;
        if (AtpFrame.TypeOf(frame) != AtpMessageType.Login)
        {
            connection.Refuse("its first message is not a Login");
            return;
        }

        var given = AtpLogin.Read(frame);
        if (connection.Identify(given.SenderId) is not { } login)
            return;
        if (login.Protocol != SessionProtocol.Atp)
            connection.Refuse("this session is not for ATP");
        else if (await connection.VerifyAsync(given.Password, login))
            await new MemberSocket(connection, reader, login).RunAsync(frame);
        else
            await connection.RefuseAsync("the password is wrong", WrongPassword());
    }

    // This reply has no sequence numbers, since the peer has not proved that the session is its own.
    private static byte[] WrongPassword()
    {
        byte[] frame = new byte[AtpFrame.LengthOf(AtpMessageType.LoginResponse)];
        AtpFrame.Write(frame, 0, new AtpLoginResponse(AtpLoginResult.WrongPassword, 0));
        return frame;
    }
}
