namespace Exchange.Actors.Sessions;

/// <summary>A protocol that can serve as a drop copy.</summary>
internal interface ICopyWriter
{
    void Write(Copied copy);
}

/// <summary>The wire side of a session: sequence numbers, resends, and the translation of requests and reports.</summary>
internal interface ISessionProtocol
{
    IOrderReports Reports { get; }

    /// <summary>Applies one of the protocol's own events, and says whether it was one.</summary>
    bool Apply(object @event);

    IEnumerable<object> Snapshot();

    /// <summary>Answers a logon. If it is not accepted, nothing has changed and the link is closed.</summary>
    /// <param name="barred">Why the session will not have it, whatever it says.</param>
    bool LogOn(MemberLink link, byte[] logon, LogoutReason? barred);

    void Receive(byte[] frame);

    /// <summary>Keeps the heartbeat, and says when to call again.</summary>
    /// <param name="heard">The member has spoken since the last call, or it is we who are not listening.</param>
    Timestamp KeepHeartbeat(Timestamp elapsed, bool heard);

    /// <summary>Tells the member why, and closes the link.</summary>
    void LogOut(LogoutReason logout);

    /// <summary>The link is gone.</summary>
    void Detach();

    /// <summary>Connectivity has closed for the day. Sequence numbers start again, so the night's reports wait for the next logon.</summary>
    void EndDay();
}
