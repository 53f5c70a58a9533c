namespace Exchange.Actors.Sessions.Fix;

/// <summary>The tags in which a zero means "none", as it does in ATP's fixed layouts.</summary>
internal static class FixNone
{
    /// <summary>Whether a later feature's tag says only that the feature is not wanted.</summary>
    /// <remarks>
    /// These tags only qualify a feature that another tag asks for. A zero in 18, 23, 100 or 8002 may be the request
    /// itself, and taking a conditional order for a firm one would trade what the member never offered.
    /// </remarks>
    public static bool IsSwitchedOff(this FixFields fields, int tag) =>
        tag is 211 or 8013 or 9004 or 11002 or 11004 or 11005 or 11006 or 20060 && fields.IsZero(tag);

    public static Quantity? QuantityOrNone(this FixFields fields, int tag) =>
        fields.IsZero(tag) ? null : fields.Quantity(tag);

    /// <summary>The order's limit. A Market at Close order has none, and may say so with a zero.</summary>
    public static Price? Limit(this FixFields fields) =>
        fields[Tag.OrdType] == "5" && fields.IsZero(Tag.Price) ? null : fields.Price(Tag.Price);

    /// <summary>Engines write a zero as 0, 0.0 or 0.000000.</summary>
    public static bool IsZero(this FixFields fields, int tag) =>
        fields.PlainNumber(tag) is { } number && !number.AsSpan().ContainsAnyInRange('1', '9');
}
