using System.Buffers;
using System.Net;
using System.Text.Json;
using Exchange.Node.Server.Admin;
using Microsoft.AspNetCore.Http;

namespace Exchange.Node.Server.Http;

/// <summary>How every route reads a request and answers it.</summary>
internal static class Requests
{
    public const int MaxBodyBytes = 16 << 10;

    /// <summary>How long the supervisors may take to answer, besides the wait for an action to finish.</summary>
    public static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(10);

    public static async Task InTimeAsync(this HttpContext context, Func<CancellationTokenSource, Task> answer)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        deadline.CancelAfter(ReplyTimeout);
        try
        {
            await answer(deadline);
        }
        catch (OperationCanceledException) when (!context.RequestAborted.IsCancellationRequested)
        {
            throw ApiException.Unavailable("The venue has not answered in time; a node or the database may be down.");
        }
    }

    /// <summary>The request's idempotency key, or a new one if it has none.</summary>
    public static string IdempotencyKey(this HttpContext context) => context.Request.Headers[ActionVerb.KeyHeader].ToString() switch
    {
        "" => Guid.NewGuid().ToString(),
        var key when ActionVerb.IsKey(key) => key,
        _ => throw ApiException.BadInput($"{ActionVerb.KeyHeader}: {ActionVerb.KeyRule}"),
    };

    public static async Task<byte[]> ReadAsync(this HttpContext context, int maxBytes)
    {
        var reader = context.Request.BodyReader;
        var read = await reader.ReadAtLeastAsync(maxBytes + 1, context.RequestAborted);
        byte[]? body = read.Buffer.Length > maxBytes ? null : read.Buffer.ToArray();
        reader.AdvanceTo(read.Buffer.End);
        return body ?? throw new ApiException(HttpStatusCode.RequestEntityTooLarge, $"The body is longer than {maxBytes} bytes.");
    }

    /// <summary>The fields of a body that is one flat JSON object.</summary>
    public static async Task<IEnumerable<KeyValuePair<string, string>>> ReadFieldsAsync(this HttpContext context, int maxBytes = MaxBodyBytes)
    {
        byte[] body = await context.ReadAsync(maxBytes);
        try
        {
            var json = JsonElement.Parse(body);
            return json.ValueKind != JsonValueKind.Object
                ? throw ApiException.BadInput("The body must be a JSON object.")
                : FlatJson.Fields(json, (name, cause) => throw ApiException.BadInput($"{name} {cause}"))
                    .Select(field => KeyValuePair.Create(field.Key, field.Value ?? ""));
        }
        catch (JsonException failure)
        {
            throw ApiException.BadInput($"The body is not JSON, at line {failure.LineNumber + 1}, byte {failure.BytePositionInLine + 1}.");
        }
    }

    public static Task AnswerAsync(this HttpContext context, object answer, HttpStatusCode status = HttpStatusCode.OK)
    {
        context.Response.StatusCode = (int)status;
        return new JsonBody(answer).SendAsync(context);
    }
}
