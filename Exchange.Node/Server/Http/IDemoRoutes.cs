using Microsoft.AspNetCore.Routing;

namespace Exchange.Node.Server.Http;

/// <summary>The routes that the demo adds to a node's.</summary>
internal interface IDemoRoutes
{
    void Map(IEndpointRouteBuilder routes, ServedVenue venue);
}
