using Microsoft.AspNetCore.Routing;

namespace Exchange.Node.Server.Http;

/// <summary>The routes that the demo adds to a node's.</summary>
internal interface IDemoRoutes
{
    IEnumerable<Operation> Operations { get; }

    void Map(IEndpointRouteBuilder routes, Door door);
}
