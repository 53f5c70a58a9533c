namespace Exchange.Node.Server.Http;

/// <summary>Endpoint metadata: the role that a token needs for the route. An operator's token may use every route.</summary>
/// <param name="Role">Null if the route needs no token.</param>
internal sealed record RequiredRole(TokenRole? Role)
{
    public static RequiredRole None { get; } = new(Role: null);

    public static RequiredRole Viewer { get; } = new(TokenRole.Viewer);

    public static RequiredRole PriceFeed { get; } = new(TokenRole.PriceFeed);

    /// <summary>A route that names no role is for operators, so forgetting to name one opens nothing.</summary>
    public static TokenRole? Of(IEnumerable<object> metadata) =>
        metadata.OfType<RequiredRole>().LastOrDefault() is { } named ? named.Role : TokenRole.Operator;
}
