using System.IO.Compression;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Exchange.Node.Server.Http;

internal sealed record ErrorJson(string Error);

/// <summary>An answer in JSON. A long one goes compressed to whoever accepts that, and is compressed once however many read it.</summary>
internal sealed class JsonBody
{
    private const int CompressedFromBytes = 8 << 10;
    private const string Gzip = "gzip";

    private readonly Lazy<byte[]> _compressed;

    public JsonBody(object answer)
    {
        Bytes = JsonSerializer.SerializeToUtf8Bytes(answer, JsonText.Options);
        _compressed = new(Compress);
    }

    public byte[] Bytes { get; }

    public async Task SendAsync(HttpContext context)
    {
        bool compresses = Bytes.Length >= CompressedFromBytes
            && context.Request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value.Equals(Gzip, StringComparison.OrdinalIgnoreCase) && coding.Quality != 0);
        byte[] body = compresses ? _compressed.Value : Bytes;
        var headers = context.Response.Headers;
        (headers.ContentType, headers.XContentTypeOptions, headers.CacheControl) = ("application/json; charset=utf-8", "nosniff", "no-store");
        (headers.ContentLength, headers.ContentEncoding, headers.Vary) = (body.Length, compresses ? Gzip : null, HeaderNames.AcceptEncoding);
        await context.Response.Body.WriteAsync(body, context.RequestAborted);
    }

    // Higher compression levels take several times as long, and save little more on rows that are so alike.
    private byte[] Compress()
    {
        using var output = new MemoryStream();
        using (var zip = new GZipStream(output, new ZLibCompressionOptions { CompressionLevel = 3 }))
            zip.Write(Bytes);
        return output.ToArray();
    }
}
