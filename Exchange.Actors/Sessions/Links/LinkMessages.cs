using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Sessions;

// A socket and its session may be on different nodes, where a message can be lost. So each direction is numbered,
// and a gap ends the connection: the member's protocol then recovers what is missing.

/// <summary>The first message of a connection whose password has been checked. The sender stands for the socket from then on.</summary>
internal sealed record Connect(byte[] Logon);

/// <summary>Why the session will not have the connection, for the gateway to show to operators.</summary>
internal sealed record LogonRefused(string Cause);

/// <summary>From a session's driver: the socket that sent a <see cref="Connect"/> has gone, or its node has.</summary>
internal sealed record SocketLost(Recipient Socket);

internal enum LogoutKind : byte
{
    Barred,
    OutOfHours,
    LoggedOnAlready,
    Unreadable,
    Shutdown,
}

/// <summary>Why the venue ends a connection or will not have it, for a protocol to tell the member in its own way.</summary>
internal sealed record LogoutReason(LogoutKind Kind, string Cause);

/// <summary>Whole messages from the member.</summary>
/// <param name="IsLast">Nothing follows, because the member has closed its end or for the given cause.</param>
/// <param name="LogoutReason">What to tell the member as it is logged out.</param>
internal sealed record Inbound(long Number, byte[][] Frames, bool IsLast = false, LogoutReason? LogoutReason = null);

/// <summary>The session has dealt with one <see cref="Inbound"/>, so the socket may read on.</summary>
internal sealed record Credit
{
    /// <summary>How many <see cref="Inbound"/> a socket may send ahead.</summary>
    public const int Window = 4;

    public static readonly Credit Instance = new();
}

/// <summary>For the member, in this order: bytes, then a resend, then the end of the connection.</summary>
internal sealed record Outbound(long Number, byte[] Bytes, IResend? Resend = null, bool IsLast = false);

/// <summary>Earlier messages, which the socket reads from the journal as fast as the member takes them.</summary>
internal interface IResend
{
    IEnumerable<byte[]> Read(JournalReader journal, IClock utc);
}
