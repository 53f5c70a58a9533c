using System.Net;

namespace Exchange.Node.Server.Admin;

/// <summary>Ends an HTTP request with a status and <c>{"error": cause}</c>.</summary>
internal sealed class ApiException(HttpStatusCode status, string cause) : Exception(cause)
{
    private const int MaxFaults = 20;

    public HttpStatusCode Status => status;

    public static ApiException BadInput(params IReadOnlyList<string> faults) =>
        new(HttpStatusCode.BadRequest, string.Join('\n', faults.Take(MaxFaults)) + (faults.Count > MaxFaults ? "\nThere are more faults." : ""));

    public static ApiException Unavailable(string cause) => new(HttpStatusCode.ServiceUnavailable, cause);
}
