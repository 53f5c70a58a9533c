using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;

namespace Exchange.Tests.Server.Admin;

/// <summary>A test with a venue of its own, which it reaches as an operator would.</summary>
public abstract class AdminTest : VenueTest
{
    private static readonly HttpClient Http = Loopback.Http();

    /// <summary>Runs <c>exchange admin</c> with the operator's token, unless the words name another file. Text in single quotes is one word.</summary>
    internal Task<(int Exit, string Output, string Error)> AdminAsync(string words)
    {
        string[] args = [.. words.Split('\'').SelectMany((part, index) => index % 2 == 1 ? [part] : part.Split(' ', StringSplitOptions.RemoveEmptyEntries))];
        return ExchangeCli.AdminAsync(Venue.Node.Http, Venue.Node.OperatorToken, args);
    }

    /// <summary>An action that must be done; gives what it printed.</summary>
    internal async Task<string> DoAsync(string words)
    {
        var (exit, output, error) = await AdminAsync($"{words} --reason Drill");
        Assert.Equal((0, ""), (exit, error));
        return output.TrimEnd();
    }

    internal async Task FailsAsync(int exit, string words, string cause)
    {
        var answer = await AdminAsync($"{words} --reason Drill");
        Assert.Contains(cause, answer.Error);
        Assert.Equal((exit, ""), (answer.Exit, answer.Output));
    }

    /// <summary>The values of these keys in each object of a listing, with spaces between them.</summary>
    internal async Task<string[]> ListAsync(string words, string keys)
    {
        var (exit, output, error) = await AdminAsync($"{words} --json");
        Assert.Equal((0, ""), (exit, error));
        return [.. output.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries)
            .Select(line => string.Join(' ', keys.Split(' ').Select(key => JsonElement.Parse(line).GetProperty(key).GetRawText().Trim('"'))))];
    }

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
