namespace Exchange.Contracts;

/// <summary>What a member's short code stands for between two dates, both included.</summary>
/// <param name="LongCode">An LEI, a person's national identifier or an algorithm's name. It is personal data.</param>
[MessagePackObject]
internal sealed record ShortCodeMapping(
    [property: Key(0)] uint ShortCode,
    [property: Key(1)] PartyQualifier Kind,
    [property: Key(2)] string LongCode,
    [property: Key(3)] DateOnly From,
    [property: Key(4)] DateOnly? To)
{
    /// <summary>The codes below this one are reserved.</summary>
    public const uint FirstOwn = 4;

    public bool Covers(DateOnly day) => From <= day && !(To < day);

    public override string ToString() => $"short code {ShortCode}";
}
