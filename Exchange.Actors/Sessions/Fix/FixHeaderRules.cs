using QuickFix;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>The checks of a message's parties and times, which the dictionary cannot make.</summary>
internal static class FixHeaderRules
{
    public const int MaxClockSkewSeconds = 120;
    public const string BadSequenceNumber = "MsgSeqNum (34) must be a number from 1, of at most 18 digits";

    public static string OutOfSequence(long number, long expected) =>
        $"MsgSeqNum (34) is {number} where {expected} is due";

    /// <summary>A CompID that is missing is left to the dictionary, as any other required tag is.</summary>
    public static FixRejection? CheckParties(FixInbound inbound, string member, string venue) =>
        CheckParty(inbound, Tag.SenderCompId, member) ?? CheckParty(inbound, Tag.TargetCompId, venue);

    public static FixRejection? CheckTimes(Message message, FixInbound inbound, DateTime utcNow)
    {
        var sent = message.Header.GetDateTime(Tag.SendingTime);
        if ((utcNow - sent).Duration() > TimeSpan.FromSeconds(MaxClockSkewSeconds))
        {
            string rule = $"SendingTime (52) must be UTC and within {MaxClockSkewSeconds} seconds of ours";
            return new FixRejection(Tag.SendingTime, RejectCode.WrongSendingTime, rule);
        }

        if (!inbound.Is(Tag.PossDupFlag, 'Y'))
            return null;

        // A gap fill was never sent before, so many engines give it no OrigSendingTime (122).
        if (!message.Header.IsSetField(Tag.OrigSendingTime))
            return inbound.Type == "4" ? null : FixRejection.Missing(Tag.OrigSendingTime);

        // The two times may differ in precision, so only whole seconds count.
        return WholeSeconds(message.Header.GetDateTime(Tag.OrigSendingTime)) > WholeSeconds(sent)
            ? new FixRejection(
                Tag.OrigSendingTime, RejectCode.WrongSendingTime, "SendingTime (52) is before OrigSendingTime (122)")
            : null;
    }

    private static FixRejection? CheckParty(FixInbound inbound, int tag, string due) =>
        inbound.Text(tag) is { } given && given != due
            ? new FixRejection(tag, RejectCode.WrongCompId, $"CompID problem: {FixDictionary.Name(tag)} must be {due}")
            : null;

    private static long WholeSeconds(DateTime time) => time.Ticks / TimeSpan.TicksPerSecond;
}
