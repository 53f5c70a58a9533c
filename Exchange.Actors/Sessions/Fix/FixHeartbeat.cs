namespace Exchange.Actors.Sessions.Fix;

/// <summary>The dialect's timers: a Heartbeat after one interval of not sending; a Test Request after one and a second of not hearing; a Logout after two.</summary>
internal sealed class FixHeartbeat(TimeSpan interval, Timestamp start)
{
    private Timestamp _sent = start;
    private Timestamp _heard = start;
    private bool _hasTested;

    public enum Due
    {
        Nothing,
        Heartbeat,
        TestRequest,
        Logout,
    }

    public Timestamp Next => Timestamp.Min(_sent + interval, ReplyTimeout);

    private Timestamp ReplyTimeout => _heard + interval + (_hasTested ? interval : TimeSpan.FromSeconds(1));

    public Due Check(Timestamp now, bool heard, bool sent)
    {
        if (heard)
            (_heard, _hasTested) = (now, false);
        if (sent)
            _sent = now;
        if (now < Next)
            return Due.Nothing;

        _sent = now;
        if (now < ReplyTimeout)
            return Due.Heartbeat;
        if (_hasTested)
            return Due.Logout;

        // If the venue itself was held up, the member still gets its full time to answer.
        (_heard, _hasTested) = (now - interval - TimeSpan.FromSeconds(1), true);
        return Due.TestRequest;
    }
}
