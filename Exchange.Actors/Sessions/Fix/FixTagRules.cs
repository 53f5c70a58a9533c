using System.Collections.Frozen;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>Which tags FIX 4.2 defines, and which messages may carry them.</summary>
internal static class FixTagRules
{
    private static readonly FrozenSet<int> HeaderAndTrailer =
    [
        8, 9, 10, 34, 35, 43, 49, 50, 52, 56, 57, 89, 90, 91, 93, 97, 115, 116, 122, 128, 129, 142, 143, 144, 145,
        212, 213, 347, 369, 370,
    ];

    public static bool IsSessionMessage(string type) => type is "0" or "1" or "2" or "3" or "4" or "5" or "A";

    /// <summary>The application messages whose bodies the venue reads.</summary>
    public static bool IsTaken(string type) => type is "D" or "F" or "G" or "H" or "q" or "AE" or "j";

    /// <summary>The data field whose length this tag gives, or 0.</summary>
    public static int DataAfter(int tag) => tag switch
    {
        93 => 89,
        90 or 95 or 212 or 348 or 350 or 352 or 354 or 356 or 358 or 360 or 362 or 364 or 445 => tag + 1,
        _ => 0,
    };

    /// <summary>The tag that gives the length of this data field, or 0.</summary>
    public static int LengthBefore(int tag) => tag == 89 ? 93 : DataAfter(tag - 1) == tag ? tag - 1 : 0;

    /// <summary>Why a message of this type may not carry the tag, if it may not.</summary>
    public static FixRejection? Check(string type, int tag)
    {
        if (HeaderAndTrailer.Contains(tag) || (tag > 0 && Allows(type, tag)))
            return null;
        return IsStandard(tag) || FixDictionary.Shared.FieldsByTag.ContainsKey(tag)
            ? FixRejection.Of(tag, RejectCode.TagNotForMessageType, "Tag not defined for this message type")
            : new FixRejection(
                tag, RejectCode.InvalidTag, $"Invalid tag number: {tag} is neither in FIX 4.2 nor in our data dictionary");
    }

    private static bool IsStandard(int tag) =>
        tag is >= 1 and <= Tag.LastStandard and not (101 or (>= 220 and <= 261 and not (223 or 231)));

    // A request's tags above FIX 4.2's own are left to FixFields, which knows those that ask for a later feature.
    private static bool Allows(string type, int tag) => type switch
    {
        "0" or "1" => tag is 112,
        "2" => tag is 7 or 16,
        "3" => tag is 45 or 58 or 354 or 355 or 371 or 372 or 373,
        "4" => tag is 36 or 123,
        "5" => tag is 58 or 354 or 355,
        "A" => tag is 58 or 95 or 96 or 98 or 108 or 141 or 372 or 383 or 384 or 385 or 553 or 554,
        "j" => tag is 45 or 58 or 354 or 355 or 372 or 379 or 380,
        "D" or "F" or "G" or "H" or "q" or "AE" => tag > Tag.LastStandard || IsStandard(tag),
        _ => true,
    };
}
