namespace Exchange.Node.Server.Http;

/// <summary>Whom a route is for, as its metadata. An operator may use them all.</summary>
/// <param name="Role">Null if it needs no token.</param>
internal sealed record Audience(TokenRole? Role)
{
    public static Audience Anybody { get; } = new(Role: null);

    public static Audience Viewers { get; } = new(TokenRole.Viewer);

    public static Audience PriceFeeds { get; } = new(TokenRole.PriceFeed);

    public static Audience Operators { get; } = new(TokenRole.Operator);
}
