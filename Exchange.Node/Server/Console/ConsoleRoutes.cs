using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

// Named after its folder, it would hide System.Console from the whole program.
namespace Exchange.Node.Server.WebConsole;

/// <summary>The operations console's own files, which are embedded in the program. They hold nothing of the venue, so they need no token.</summary>
internal static class ConsoleRoutes
{
    private const string Folder = "console/";

    /// <summary>Nothing but the node's own files and routes, and no way to turn text into markup or script.</summary>
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    private static readonly IDictionary<string, string> Types = new FileExtensionContentTypeProvider().Mappings;

    private static readonly Dictionary<string, Asset> Assets = typeof(ConsoleRoutes).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToDictionary(name => name.Replace('\\', '/'), name => new Asset(name, Read(name)));

    public static void Map(IEndpointRouteBuilder routes, bool hasTicket)
    {
        var settings = new Asset("settings.json", JsonSerializer.SerializeToUtf8Bytes(new { Ticket = hasTicket }, JsonText.Options));
        routes.MapGet("/", Assets[$"{Folder}index.html"].SendAsync);
        routes.MapGet($"{Folder}settings.json", settings.SendAsync);
        routes.MapGet($"{Folder}{{**file}}", context =>
            Assets.TryGetValue($"{Folder}{context.GetRouteValue("file")}", out var asset) ? asset.SendAsync(context) : Results.NotFound().ExecuteAsync(context));
    }

    private static byte[] Read(string name)
    {
        using var resource = typeof(ConsoleRoutes).Assembly.GetManifestResourceStream(name)!;
        byte[] bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }

    private sealed class Asset(string name, byte[] bytes)
    {
        private readonly EntityTagHeaderValue _version = new($"\"{Convert.ToHexString(SHA256.HashData(bytes), 0, 16)}\"");

        // A browser asks each time whether its copy is current, so an upgraded node never runs an old page.
        public Task SendAsync(HttpContext context)
        {
            var headers = context.Response.Headers;
            (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-cache");
            return Results.Bytes(bytes, $"{Types[Path.GetExtension(name)]}; charset=utf-8", entityTag: _version).ExecuteAsync(context);
        }
    }
}
