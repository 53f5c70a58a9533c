using System.Net;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Node.Server.Hosting;
using Exchange.Node.VenueFiles;
using Exchange.Tests.Actors.MarketData;

namespace Exchange.Tests.Actors.Journal.Damage;

/// <summary>A whole node on a journal that is damaged or newer, a day later and so with much that it would write.</summary>
public sealed class DamagedJournalTests : IDisposable
{
    // A sound row with one record, of type 65535.
    private static readonly byte[] NewerRecord = RowFormat.Seal([0xcd, 0xff, 0xff, 0x90]);

    private readonly TempFolder _folder = new();

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task It_is_refused_with_the_cause_and_the_place_and_nothing_is_written(bool isShared)
    {
        await using var server = isShared ? await PostgresServer.StartAsync() : null;
        await RunAsync(server?.Connection, "03-02 10:00");
        await RunAsync(server?.Connection, "03-03 10:00");
        using var database = isShared ? Database.OpenPostgres(server.Connection) : Database.OpenSqlite(_folder.Path);
        string contents = "SELECT (SELECT count(*) FROM journal) || ' ' || (SELECT count(*) FROM snapshot)";
        object before = database.Execute(contents);
        static string LastRow(string actor) => $"WHERE ordering = (SELECT max(ordering) FROM journal WHERE persistence_id = '{actor}')";

        // Damage refuses a start only in an actor that the whole venue needs. A newer row does so in any.
        foreach (var (actor, spoil, cause) in new (string, Func<byte[], byte[]>, string)[]
        {
            ("day-0", sound => [.. sound[..^1], (byte)~sound[^1]], "its checksum is wrong, so it is damaged"),
            ("session-1", sound => [2, .. sound[1..]], "it has format version 2, and this program reads version 1"),
            ("session-1", _ => NewerRecord, "record type 65535 is unknown, so it was written by a newer version"),
        })
        {
            byte[] sound = (byte[])database.Execute($"SELECT message FROM journal {LastRow(actor)}");
            database.Execute($"UPDATE journal SET message = @row {LastRow(actor)}", ("row", spoil(sound)));
            Assert.Matches($@"^Row \d+ of {actor} in the journal cannot be read: {cause}\. Nothing was changed\.", await RefusalAsync(server?.Connection));
            database.Execute($"UPDATE journal SET message = @row {LastRow(actor)}", ("row", sound));
        }
        database.Execute($"UPDATE journal SET sequence_number = sequence_number + 1 {LastRow("day-0")}");
        Assert.StartsWith("The journal lacks a row of day-0 between 1 and ", await RefusalAsync(server?.Connection));

        Assert.Equal(before, database.Execute(contents));
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_refused_and_left_as_it_is()
    {
        string file = _folder[Database.FileName], text = new('x', 10_000);
        await File.WriteAllTextAsync(file, text);

        Assert.Matches("journal.db cannot be opened: .*not a database", await RefusalAsync(null));
        Assert.Equal(text, await File.ReadAllTextAsync(file));
    }

    [Fact]
    public async Task Damaged_and_newer_snapshots_give_way_to_the_rows()
    {
        await using var venue = await new TestNode { Config = "exchange.snapshot-after = 1B" }.StartAsync();
        var member = await venue.LogOnAsync("A-FIX");
        for (int order = 1; order <= 20; order++)
            await member.AskAsync(FixText.Buy($"11={order}|38={order}|44=10"), "150=0");
        string[] book = await venue.BookAsync();

        Assert.NotEqual(0L, venue.Node.Host.Database.Execute("SELECT count(*) FROM snapshot WHERE persistence_id = 'continuous-1'"));
        venue.Node.Host.Database.Execute(
            "UPDATE snapshot SET snapshot = CASE sequence_number % 2 WHEN 0 THEN @newer ELSE substr(snapshot, 1, 9) END", ("newer", NewerRecord));
        foreach (var actor in venue.Node.Host.Database.Actors().Where(actor => actor.Kind != ActorKind.Session))
            await venue.Node.Host.CrashAsync(actor);

        Assert.Equal(book, await venue.BookAsync());
        await member.AskAsync(FixText.Cancel("11=c|41=7"), "150=4");
    }

    [Theory]
    [InlineData("DELETE FROM journal", "it is missing")]
    [InlineData("UPDATE journal SET message = substr(message, 1, 9)", "its checksum is wrong, so it is damaged")]
    public async Task A_resend_or_replay_stops_at_a_bad_row_and_leaves_no_message_out(string damage, string cause)
    {
        await using var venue = await new TestNode().StartAsync();
        var member = await venue.LogOnAsync("A-FIX");
        for (int order = 1; order <= 3; order++)
        {
            await member.AskAsync(FixText.Buy($"11={order}|38={order}|44=10"), "150=0");
            await venue.SettleAsync();
        }
        var database = venue.Node.Host.Database;
        uint last = (uint)Wire.Split(venue.Journal<FeedPublished>(ActorId.Feed).Last(each => each.Feed == FeedKind.RealTime).Messages).Last().Number;
        foreach (var actor in new[] { venue.ActorOf("A-FIX"), ActorId.Feed })
        {
            long number = database.Rows(actor, 1).Where(row => RowFormat.Open(row.Row).Any(record => record is MessageSent or FeedPublished)).ElementAt(^2).Number;
            database.Execute($"{damage} WHERE persistence_id = '{actor}' AND sequence_number = {number}");
            Assert.Equal($"row {number} of {actor}{(cause == "it is missing" ? " is missing" : $": {cause}")}", Assert.Throws<JournalFormatException>(() => database.Reader.Rows(actor, 1).Count()).Message);
            Assert.Equal($"row {number} of {actor}{(cause == "it is missing" ? " is missing" : $": {cause}")}", Assert.Throws<JournalFormatException>(() => database.Reader.Rows(actor, 1, number).Count()).Message);
        }

        await member.AskAsync("35=2|7=2|16=4", "43=Y|11=1");
        await member.ExpectClosedAsync();
        using var replay = new RawReplay(venue.Node.Replay);
        Assert.Equal("response 0", $"{await replay.ReadAsync()}");
        replay.Request(1, last);
        for (uint due = 1; await replay.ReadAsync() is { } message; due++)
            Assert.Equal(due, message.Number);
        await (await venue.LogOnAsync("B-FIX")).AskAsync(FixText.Buy("11=1|38=1|44=10"), "150=0");
    }

    public void Dispose() => _folder.Dispose();

    private async Task<string> RefusalAsync(string shared) => (await Assert.ThrowsAnyAsync<Exception>(() => RunAsync(shared, "03-04 10:00"))).Message;

    private async Task RunAsync(string shared, string time)
    {
        var anyPort = new IPEndPoint(IPAddress.Loopback, 0);
        var host = new HostOptions(Clock: new Exchange.Actors.Time.ManualClock(VenueSteps.At(time)));
        var venue = VenueFolder.Load(Repo.PathOf("tests", "venue")).WithQuickPasswords();
        await using var node = await TradingNode.StartAsync(venue, new NodeOptions(_folder.Path, anyPort, anyPort, host) { Database = shared });
        await node.Host.SettleAsync();
    }
}
