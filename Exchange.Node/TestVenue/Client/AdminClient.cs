using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Exchange.Node.Server.Admin;

namespace Exchange.Node.TestVenue.Client;

/// <summary>An operator's end of a node's HTTP port.</summary>
internal sealed class AdminClient(Uri node, string token) : IDisposable
{
    private static readonly TimeSpan[] Pauses = [TimeSpan.FromSeconds(0.25), TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(1)];

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = !node.IsLoopback, AllowAutoRedirect = false, ConnectTimeout = TimeSpan.FromSeconds(5) })
    {
        BaseAddress = new Uri(node.AbsoluteUri.TrimEnd('/') + "/"),
        DefaultRequestHeaders = { Authorization = new AuthenticationHeaderValue("Bearer", token) },
        Timeout = TimeSpan.FromSeconds(ActionVerb.MaxWaitSeconds + 30),
    };

    /// <summary>Posts the body or, without one, gets. What is safe to repeat, a listing or an action with a key, is tried again if there is no answer.</summary>
    public async Task<(HttpStatusCode Status, JsonElement Body)> SendAsync(string path, byte[]? body, string? key, CancellationToken stop)
    {
        var pauses = new Queue<TimeSpan>(body is null || key is not null ? Pauses : []);
        while (true)
        {
            try
            {
                return await SendOnceAsync(path, body, key, stop);
            }
            catch (Exception failure) when (failure is HttpRequestException or OperationCanceledException && !stop.IsCancellationRequested)
            {
                if (!pauses.TryDequeue(out var pause))
                {
                    throw CommandException.Failed($"No answer from {node}: {failure.GetBaseException().Message.TrimEnd('.')}."
                        + (key is null ? "" : $" If the node had taken the action, it will finish it. To repeat it safely, add --key {key}"));
                }
                await Task.Delay(pause, stop);
            }
        }
    }

    public void Dispose() => _http.Dispose();

    private async Task<(HttpStatusCode, JsonElement)> SendOnceAsync(string path, byte[]? body, string? key, CancellationToken stop)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, path);
        if (body is not null)
            request.Content = new ByteArrayContent(body) { Headers = { ContentType = new MediaTypeHeaderValue("application/json") } };
        if (key is not null)
            request.Headers.Add(ActionVerb.KeyHeader, key);
        using var response = await _http.SendAsync(request, stop);
        try
        {
            var answer = JsonElement.Parse(await response.Content.ReadAsByteArrayAsync(stop));
            return response.StatusCode == HttpStatusCode.ServiceUnavailable && answer.ValueKind == JsonValueKind.Object && answer.TryGetProperty("error", out var cause)
                ? throw new HttpRequestException(cause.ToString())
                : (response.StatusCode, answer);
        }
        catch (JsonException)
        {
            throw new HttpRequestException($"what answered with status {(int)response.StatusCode} is not a node's HTTP port");
        }
    }
}
