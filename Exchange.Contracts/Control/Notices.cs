namespace Exchange.Contracts;

/// <summary>The rulebook's two kinds of notice. The numbers are stored.</summary>
internal enum NoticeType : byte
{
    /// <summary>Of membership, rules and parameters.</summary>
    Member = 1,

    /// <summary>Of the securities that trade.</summary>
    Trading = 2,
}

/// <summary>What members and the public are told. It is worded from the change itself, and never from who asked for it or why.</summary>
[MessagePackObject]
internal sealed record PublicNotice([property: Key(0)] NoticeType Type, [property: Key(1)] string Subject, [property: Key(2)] string Text);

/// <summary>From a supervisor to the operations desk, in the row of the change that it tells of.</summary>
/// <param name="Action">The operator's action that caused the change, if one did.</param>
/// <param name="IsOptional">It is published only if the operator gave words for it.</param>
[Stored(212), MessagePackObject]
internal sealed record NoticeDrafted([property: Key(0)] PublicNotice Notice, [property: Key(1)] long? Action, [property: Key(2)] bool IsOptional);

/// <param name="Number">From 1, without gaps.</param>
[Stored(213), MessagePackObject]
internal sealed record NoticePublished([property: Key(0)] long Number, [property: Key(1)] Timestamp Time, [property: Key(2)] PublicNotice Notice);
