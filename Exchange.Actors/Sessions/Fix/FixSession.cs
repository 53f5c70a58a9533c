using QuickFix;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>What the session layer leaves to its owner.</summary>
internal interface IFixHandler
{
    /// <summary>A valid application message or Reject, which has had its turn in the sequence.</summary>
    void OnMessage(Message message, string type);

    /// <summary>The member asks for these messages again. All have been sent.</summary>
    void OnResendRequest(long first, long last);

    /// <summary>A Logout has been sent, and the connection is to be closed.</summary>
    /// <param name="cause">Null if the member asked for it.</param>
    void OnLoggedOut(string? cause);
}

/// <summary>
/// FIX 4.2's session layer for one connection: sequence checks, gap recovery, session-level rejects and timers.
/// It keeps nothing that outlives the connection, so no fault can leave a session half logged on.
/// </summary>
internal sealed class FixSession(
    SentStore store, FixOutput output, IFixHandler handler, TimeSpan interval, Timestamp start)
{
    private readonly HeldMessages _held = new();
    private readonly FixHeartbeat _heartbeat = new(interval, start);
    private readonly FixGapTimer _gapTimer = new(interval);
    private long _askedUpTo;
    private long? _heldLogout;
    private bool _hasHeard;
    private bool _hasEnded;

    /// <summary>Takes a Logon that <see cref="FixLogon"/> has passed, and whose number is not too low.</summary>
    public void LogOn(FixInbound logon)
    {
        if (FixLogon.Resets(logon))
            store.Reset();
        var reply = output.Begin("A").Add(Tag.EncryptMethod, 0).Add(Tag.HeartBtInt, (long)interval.TotalSeconds);
        output.Send(FixLogon.Resets(logon) ? reply.Add(Tag.ResetSeqNumFlag, 'Y') : reply, resend: false);
        Count(logon.Number(Tag.MsgSeqNum).GetValueOrDefault());
        CatchUp();
    }

    public void Receive(FixInbound inbound, DateTime utcNow)
    {
        _hasHeard = true;

        // The number of a Sequence Reset that is not a gap fill means nothing, and engines often send 0.
        bool isReset = inbound.Type == "4" && !inbound.Is(Tag.GapFillFlag, 'Y');
        if (inbound.Number(Tag.MsgSeqNum) is not { } number || (number == 0 && !isReset))
        {
            LogOut(FixHeaderRules.BadSequenceNumber);
            return;
        }

        output.Answering = inbound;
        var unreadable = inbound.Parse(out var message);
        var rejection = FixHeaderRules.CheckParties(inbound, output.Member, output.Venue)
            ?? unreadable ?? FixHeaderRules.CheckTimes(message, inbound, utcNow);
        if (isReset)
            Reset(inbound, number, rejection);
        else if (number < store.NextInbound && !inbound.Is(Tag.PossDupFlag, 'Y'))
            LogOut(FixHeaderRules.OutOfSequence(number, store.NextInbound));
        else if (number < store.NextInbound || _held.Has(number))
            DropRepeat(inbound, number, rejection == unreadable ? null : rejection);
        else
            Take(inbound, message, number, rejection);
        CatchUp();
        output.Answering = null;
    }

    /// <summary>Does what the timers call for, and says when to call again.</summary>
    /// <param name="hasUnread">Input is waiting that we have not taken in, so the member is not the slow one.</param>
    /// <param name="hasSent">Something has been sent since the last call.</param>
    public Timestamp CheckTimers(Timestamp now, bool hasUnread, bool hasSent)
    {
        long missing = store.NextInbound;
        switch (_gapTimer.Check(now, _held.IsEmpty ? null : missing, _heldLogout is not null, hasUnread))
        {
            case FixGapTimer.Due.AskAgain:
                AskForGap();
                hasSent = true;
                break;
            case FixGapTimer.Due.GiveUp:
                LogOut($"message {missing} was asked for and did not come");
                return Timestamp.Never;
        }

        switch (_heartbeat.Check(now, _hasHeard || hasUnread, hasSent))
        {
            case FixHeartbeat.Due.Heartbeat:
                output.Send(output.Begin("0"), resend: false);
                break;
            case FixHeartbeat.Due.TestRequest:
                output.Send(output.Begin("1").Add(Tag.TestReqId, output.Serial), resend: false);
                break;
            case FixHeartbeat.Due.Logout:
                LogOut("nothing was heard for two heartbeat intervals");
                break;
        }
        _hasHeard = false;
        return Timestamp.Min(_heartbeat.Next, _gapTimer.Next);
    }

    /// <param name="cause">Null to answer the member's own Logout.</param>
    public void LogOut(string? cause)
    {
        if (_hasEnded)
            return;
        _hasEnded = true;
        output.Send(output.Begin("5").Add(Tag.Text, cause), resend: false);
        handler.OnLoggedOut(cause);
    }

    private void Reset(FixInbound reset, long number, FixRejection? rejection)
    {
        if (rejection is null && reset.Number(Tag.NewSeqNo) is { } next && next >= store.NextInbound)
            store.NextInbound = next;
        else
            Reject(reset, number, rejection ?? BadNewSeqNo(store.NextInbound));
    }

    // The first copy has had its answer, so only a fault in the repeat's own header gets another.
    private void DropRepeat(FixInbound repeat, long number, FixRejection? headerFault)
    {
        if (headerFault is not null)
            Reject(repeat, number, headerFault);
    }

    private void Take(FixInbound inbound, Message message, long number, FixRejection? rejection)
    {
        if (inbound.Type == "A")
        {
            LogOut("a second Logon on one connection");
        }
        else if ((rejection ?? CheckGapFill(inbound, number)) is { } fault)
        {
            Count(number);
            Reject(inbound, number, fault);
        }
        else if (inbound.Type == "2")
        {
            // A Resend Request is served even ahead of a gap, or each side would wait for the other.
            Resend(inbound, number);
            Count(number);
        }
        else if (inbound.Type == "5")
        {
            // A Logout ahead of a gap waits for it, since a missing message may be a cancel.
            _heldLogout ??= number;
            Count(number);
        }
        else if (number == store.NextInbound)
        {
            Act(inbound, message);
        }
        else
        {
            Hold(number, inbound);
        }
    }

    private void Act(FixInbound inbound, Message message)
    {
        store.NextInbound++;
        if (inbound.Type == "1")
            output.Send(output.Begin("0").Add(Tag.TestReqId, inbound.Text(Tag.TestReqId)), resend: false);
        else if (inbound.Type == "4")
            store.NextInbound = inbound.Number(Tag.NewSeqNo).GetValueOrDefault();
        else if (inbound.Type != "0")
            handler.OnMessage(message, inbound.Type);
    }

    private void Resend(FixInbound request, long number)
    {
        long sent = store.NextOutbound - 1;
        long first = request.Number(Tag.BeginSeqNo) ?? 0, end = request.Number(Tag.EndSeqNo) ?? -1;
        long last = end is 0 or 999_999 ? sent : Math.Min(end, sent);
        if (first >= 1 && first <= last)
        {
            handler.OnResendRequest(first, last);
            return;
        }
        string rule = $"BeginSeqNo (7) to EndSeqNo (16) must be a range within 1 to {sent}";
        Reject(request, number, new FixRejection(Tag.BeginSeqNo, RejectCode.WrongValue, rule));
    }

    private static FixRejection? CheckGapFill(FixInbound inbound, long number) =>
        inbound.Type != "4" || inbound.Number(Tag.NewSeqNo) > number ? null : BadNewSeqNo(number + 1);

    private static FixRejection BadNewSeqNo(long least) =>
        new(Tag.NewSeqNo, RejectCode.WrongValue, $"NewSeqNo (36) must be at least {least}, with at most 18 digits");

    private void Reject(FixInbound inbound, long number, FixRejection rejection)
    {
        if (_hasEnded)
            return;
        output.Reject(number, inbound.Type, rejection.Tag, (int?)rejection.Code, rejection.Cause);
        if (rejection.EndsSession)
            LogOut(rejection.Cause);
    }

    /// <summary>Uses up the number of a message that needs nothing more, even ahead of a gap.</summary>
    private void Count(long number)
    {
        if (number == store.NextInbound)
            store.NextInbound++;
        else
            Hold(number, null);
    }

    private void Hold(long number, FixInbound? inbound)
    {
        if (!_held.TryAdd(number, inbound))
        {
            LogOut($"more than {HeldMessages.MaxCount} messages or {HeldMessages.MaxBytes >> 20} MiB came "
                + $"while message {store.NextInbound} was missing");
        }
    }

    /// <summary>Acts on the held messages whose turn has come, and asks for a gap that no request covers.</summary>
    private void CatchUp()
    {
        while (!_hasEnded && _held.TryTake(store.NextInbound, out var held))
        {
            output.Answering = held;
            if (held is not null && held.Parse(out var message) is null)
                Act(held, message);
            else
                store.NextInbound++;
        }

        if (store.NextInbound > _heldLogout)
            LogOut(null);
        else if (!_hasEnded && !_held.IsEmpty && store.NextInbound > _askedUpTo)
            AskForGap();
    }

    private void AskForGap()
    {
        _askedUpTo = _held.Highest;
        output.Send(output.Begin("2").Add(Tag.BeginSeqNo, store.NextInbound).Add(Tag.EndSeqNo, 0), resend: false);
    }
}
