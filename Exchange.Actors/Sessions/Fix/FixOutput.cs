using Exchange.Actors.Time;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>Numbers, journals and sends a session's messages. One for a member that is away waits in the journal for its Resend Request.</summary>
internal sealed class FixOutput(SessionId session, SentStore store, string venue, string member, IClock utc)
{
    /// <summary>The pairs of header tags that say where a message comes from and where it goes.</summary>
    private static readonly (int From, int To)[] Route = [(50, 57), (142, 143), (115, 128), (116, 129), (144, 145)];

    private readonly FixWriter _writer = new(venue, member, utc);

    public string Venue => venue;

    public string Member => member;

    /// <summary>The member's message that is being dealt with.</summary>
    public FixInbound? Answering { get; set; }

    public MemberLink? Link { get; set; }

    /// <summary>While it is set, it has the last word on each message.</summary>
    public Func<FixWriter, FixWriter>? Finish { get; set; }

    /// <summary>A number for the message being written that the session never uses again.</summary>
    public long Serial => store.Count + 1;

    /// <summary>An id for the message being written that the venue never uses again.</summary>
    public string UniqueId => $"{session.Value}-{Serial}";

    public FixWriter Begin(string type) => _writer.Begin(type, store.NextOutbound);

    /// <summary>Starts a reject of <see cref="Answering"/>, which goes back along the route that it came by.</summary>
    public FixWriter BeginReject(string type)
    {
        var reject = Begin(type);
        foreach (var (from, to) in Route)
            reject.Add(to, Answering?.Text(from)).Add(from, Answering?.Text(to));
        return reject;
    }

    /// <param name="resend">False for a message that means nothing later, such as a heartbeat.</param>
    public void Send(FixWriter written, bool resend = true)
    {
        var message = (Finish?.Invoke(written) ?? written).End();
        store.Keep(resend ? message : default);
        Link?.Write(message.Span);
    }

    /// <summary>A session-level Reject of one message.</summary>
    public void Reject(long number, string type, int? tag, int? reason, string cause)
    {
        var reject = BeginReject("3").Add(Tag.RefSeqNum, number).Add(Tag.RefMsgType, type);
        if (tag is { } at)
            reject.Add(Tag.RefTagId, at);
        if (reason is { } code)
            reject.Add(Tag.SessionRejectReason, code);
        Send(reject.Add(Tag.Text, cause));
    }
}
