namespace Exchange.Actors.Sessions.Fix;

/// <summary>Checks a Logon in full before it can attach a connection or reset a sequence number.</summary>
internal static class FixLogon
{
    private const int MinHeartbeatSeconds = 5;
    private const int MaxHeartbeatSeconds = 120;

    /// <summary>Why the Logon cannot be accepted, if it cannot.</summary>
    public static string? Fault(FixInbound logon, DateTime utcNow)
    {
        if ((logon.Parse(out var message) ?? FixHeaderRules.CheckTimes(message, logon, utcNow)) is { } rejection)
            return rejection.Cause;

        long? number = logon.Number(Tag.MsgSeqNum);
        return number is null or 0 ? FixHeaderRules.BadSequenceNumber
            : !logon.Is(Tag.EncryptMethod, '0') ? "EncryptMethod (98) must be 0"
            : logon.Number(Tag.HeartBtInt) is not (>= MinHeartbeatSeconds and <= MaxHeartbeatSeconds)
                ? $"HeartBtInt (108) must be from {MinHeartbeatSeconds} to {MaxHeartbeatSeconds}"
            : Resets(logon) && number != 1 ? "with ResetSeqNumFlag (141), MsgSeqNum (34) must be 1"
            : null;
    }

    public static bool Resets(FixInbound logon) => logon.Is(Tag.ResetSeqNumFlag, 'Y');

    /// <summary>
    /// The answer to a refused Logon that may not use one of the session's numbers. An engine counts any Logout, and
    /// would then skip the report that has that number. So only one that is starting its numbers again is told why.
    /// </summary>
    public static byte[] RefusalOutsideSequence(FixInbound logon, FixWriter writer, string cause) =>
        Resets(logon) ? writer.Begin("5", 1).Add(Tag.Text, cause).End().ToArray() : [];
}
