using System.Text;
using QuickFix;
using QuickFix.DataDictionary;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>
/// Checks a Logon in full before the session layer sees it. QuickFIX/n would wipe the store for ResetSeqNumFlag before it could be refused,
/// and leave the sender of a malformed Logon attached to the session.
/// </summary>
internal static class FixLogon
{
    private const int MinHeartbeatSeconds = 5;
    private const int MaxHeartbeatSeconds = 120;
    public const int MaxClockSkewSeconds = 120;

    /// <summary>Why the Logon cannot be accepted, if it cannot.</summary>
    public static string? Fault(byte[] logon)
    {
        var message = new Message();
        try
        {
            message.FromString(Encoding.Latin1.GetString(logon), validate: false, FixDictionary.Shared, FixDictionary.Shared, FixDictionary.Messages);
            DataDictionary.Validate(message, FixDictionary.Shared, FixDictionary.Shared, FixDictionary.BeginString, "A");
            if ((DateTime.UtcNow - message.Header.GetDateTime(Tag.SendingTime)).Duration() > TimeSpan.FromSeconds(MaxClockSkewSeconds))
                return $"SendingTime (52) must be UTC and within {MaxClockSkewSeconds} seconds of ours";
        }
        catch (TagException fault)
        {
            return $"{fault.sessionRejectReason.Description}: {FixDictionary.Name(fault.Field)}";
        }
        catch (Exception)
        {
            // The parser's own message would quote the password.
            return FixEngine.Unreadable;
        }

        long? number = FixFramer.Number(logon, Tag.MsgSeqNum);
        return number is null or 0 ? FixEngine.BadSequenceNumber
            : !FixFramer.Is(logon, Tag.EncryptMethod, '0') ? "EncryptMethod (98) must be 0"
            : FixFramer.Number(logon, Tag.HeartBtInt) is not (>= MinHeartbeatSeconds and <= MaxHeartbeatSeconds)
                ? $"HeartBtInt (108) must be from {MinHeartbeatSeconds} to {MaxHeartbeatSeconds}"
            : Resets(logon) && number != 1 ? "with ResetSeqNumFlag (141), MsgSeqNum (34) must be 1"
            : null;
    }

    public static bool Resets(byte[] logon) => FixFramer.Is(logon, Tag.ResetSeqNumFlag, 'Y');

    /// <summary>The Logout for a refused Logon. It stands outside the session's sequence, so a stranger cannot move the member's numbers.</summary>
    public static byte[] Refusal(string venue, string member, string cause) => new FixWriter(venue, member).Begin("5", 1).Add(Tag.Text, cause).End().ToArray();
}
