namespace Exchange.Contracts.Atp;

/// <summary>The venue answers a member's heartbeat with its own, which must not be answered.</summary>
public readonly record struct AtpHeartbeat : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.Heartbeat;

    void IAtpMessage.WriteBody(Span<byte> body)
    {
    }
}

/// <summary>The first message of a connection.</summary>
/// <param name="SenderId">At most 16 ASCII characters, as is the password.</param>
/// <param name="InactivitySeconds">The venue logs the member out after hearing nothing for this long; 0 is never.</param>
/// <param name="NextExpected">The first of the venue's messages that the member lacks. The venue sends these before its response.</param>
public readonly record struct AtpLogin(
    string SenderId, string Password, ushort InactivitySeconds, uint NextExpected, ushort Version = AtpLogin.CurrentVersion) : IAtpMessage
{
    /// <summary>ATP 4.0.</summary>
    public const ushort CurrentVersion = 0x0400;

    AtpMessageType IAtpMessage.Type => AtpMessageType.Login;

    public static AtpLogin Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.Login);
        return new(
            Version: fields.U16(), SenderId: fields.Text(16), Password: fields.Text(16), InactivitySeconds: fields.U16(), NextExpected: fields.U32());
    }

    /// <summary>Leaves the password out.</summary>
    public override string ToString() => $"Login as {SenderId}, expecting {NextExpected}";

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body)
        .U16(Version).Text(SenderId, 16).Text(Password, 16).U16(InactivitySeconds).U32(NextExpected);
}

/// <summary>If the login is accepted, the member is now up to date and may trade.</summary>
/// <param name="NextExpected">The venue has taken in every request of the day with a lower number.</param>
public readonly record struct AtpLoginResponse(AtpLoginResult Result, uint NextExpected) : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.LoginResponse;

    public static AtpLoginResponse Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.LoginResponse);
        return new((AtpLoginResult)fields.U8(), fields.U32());
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body).U8((byte)Result).U32(NextExpected);
}

/// <summary>Ends the connection, which cancels the session's orders.</summary>
public readonly record struct AtpLogoutRequest : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.LogoutRequest;

    void IAtpMessage.WriteBody(Span<byte> body)
    {
    }
}

/// <summary>The venue closes the connection after it.</summary>
/// <param name="Text">At most 32 ASCII characters.</param>
public readonly record struct AtpLogout(AtpLogoutReason Reason, string Text) : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.Logout;

    public static AtpLogout Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.Logout);
        return new((AtpLogoutReason)fields.U8(), fields.Text(32));
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body).U8((byte)Reason).Text(Text, 32);
}
