namespace Exchange.Actors.Sessions.Fix;

/// <summary>The values of SessionRejectReason (373) that the venue sends.</summary>
internal enum RejectCode
{
    InvalidTag = 0,
    RequiredTagMissing = 1,
    TagNotForMessageType = 2,
    TagWithoutValue = 4,
    WrongValue = 5,
    WrongFormat = 6,
    WrongCompId = 9,
    WrongSendingTime = 10,

    /// <summary>The last that FIX 4.2 defines.</summary>
    InvalidMessageType = 11,
}

/// <summary>Why a message gets a session-level Reject.</summary>
internal sealed record FixRejection(int? Tag, RejectCode? Code, string Cause)
{
    public static readonly FixRejection Unreadable =
        new(null, null, "the message is not a run of tag=value fields with well-formed values");

    /// <summary>After a message from the wrong party or the wrong time, no later one can be trusted.</summary>
    public bool EndsSession => Code is RejectCode.WrongCompId or RejectCode.WrongSendingTime;

    public static FixRejection Of(int tag, RejectCode? code, string fault) =>
        new(tag, code, $"{fault}: {FixDictionary.Name(tag)}");

    public static FixRejection Missing(int tag) => Of(tag, RejectCode.RequiredTagMissing, "Required tag missing");
}
