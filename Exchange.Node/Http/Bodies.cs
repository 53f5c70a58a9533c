using System.Buffers;
using System.Net;
using Exchange.Node.Admin;
using Microsoft.AspNetCore.Http;

namespace Exchange.Node.Http;

internal static class Bodies
{
    public static async Task<byte[]> ReadAsync(this HttpContext context, int maxBytes)
    {
        var reader = context.Request.BodyReader;
        var read = await reader.ReadAtLeastAsync(maxBytes + 1, context.RequestAborted);
        byte[]? body = read.Buffer.Length > maxBytes ? null : read.Buffer.ToArray();
        reader.AdvanceTo(read.Buffer.End);
        return body ?? throw new ApiException(HttpStatusCode.RequestEntityTooLarge, $"The body is longer than {maxBytes} bytes.");
    }

    public static Task AnswerAsync(this HttpContext context, object answer, HttpStatusCode status = HttpStatusCode.OK)
    {
        context.Response.StatusCode = (int)status;
        return new JsonBody(answer).SendAsync(context);
    }
}
