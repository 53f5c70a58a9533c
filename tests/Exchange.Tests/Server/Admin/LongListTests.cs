using System.IO.Compression;
using System.Text.Json;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;

namespace Exchange.Tests.Server.Admin;

public sealed class LongListTests : AdminTest
{
    [Fact]
    public async Task Long_lists_are_compressed_only_for_those_who_accept_it_and_the_status_counts_them()
    {
        await Venue.StartAsync();
        var alpha = await Venue.InstrumentAsync("ALPHp");
        Instrument[] many = [.. Enumerable.Range(100, 7000).Select(id => alpha with { Id = new((ushort)id), Umtf = $"S{id}p", Isin = $"FR{id:D10}" })];
        await Venue.Node.Host.AskAsync<Done>(ActorId.InstrumentSupervisor, new FileInstruments(many, [], default));
        await DoAsync("halt S100p");
        await Venue.SettleAsync();
        using var http = Loopback.Http(Venue.Node.Http);
        async Task<(string Coding, byte[] Body)> GetAsync(string path, string accepted)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { Authorization = new("Bearer", Venue.Node.OperatorToken) } };
            request.Headers.AcceptEncoding.ParseAdd(accepted);
            using var response = await http.SendAsync(request);
            return (response.Content.Headers.ContentEncoding.SingleOrDefault(), await response.Content.ReadAsByteArrayAsync());
        }

        Assert.Equal(["7000 1"], await ListAsync("status", "instruments instruments_stopped"));
        Assert.Null((await GetAsync("admin/status", "gzip")).Coding);
        foreach (string path in new[] { "market/instruments", "admin/instruments" })
        {
            var (plain, packed) = (await GetAsync(path, "br, gzip;q=0"), await GetAsync(path, "deflate, gzip"));
            using var unpacked = await JsonDocument.ParseAsync(new GZipStream(new MemoryStream(packed.Body), CompressionMode.Decompress));
            Assert.Equal((null, "gzip"), (plain.Coding, packed.Coding));
            Assert.True(JsonElement.DeepEquals(JsonElement.Parse(plain.Body), unpacked.RootElement));
            Assert.InRange(packed.Body.Length, 1, plain.Body.Length / 8);
        }
    }
}
