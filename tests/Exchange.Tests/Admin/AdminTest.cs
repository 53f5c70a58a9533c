using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;

namespace Exchange.Tests.Admin;

/// <summary>A test with a venue of its own, which it reaches as an operator would.</summary>
public abstract class AdminTest : IAsyncLifetime
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    internal TestVenue Venue { get; } = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await Venue.DisposeAsync();

    /// <summary>Posts the body or, without one, gets.</summary>
    /// <param name="token">The operator's by default; empty for none.</param>
    internal async Task<(HttpStatusCode Status, JsonElement Body)> HttpAsync(string path, string body = null, string token = null, string key = null)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, new Uri(Venue.Node.Http, path));
        request.Content = body is null ? null : new StringContent(body);
        request.Headers.Authorization = token is "" ? null : new AuthenticationHeaderValue("Bearer", token ?? Venue.Node.OperatorToken);
        if (key is not null)
            request.Headers.Add("Idempotency-Key", key);
        using var response = await Http.SendAsync(request);
        return (response.StatusCode, JsonElement.Parse(await response.Content.ReadAsStringAsync()));
    }

    internal static void AssertError((HttpStatusCode Status, JsonElement Body) answer, HttpStatusCode status, string cause)
    {
        Assert.Contains(cause, answer.Body.GetProperty("error").GetString());
        Assert.Equal(status, answer.Status);
    }
}
