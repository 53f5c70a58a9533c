using System.Buffers;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Journal;

[Trait(Tier.Name, Tier.Fast)]
public sealed class JournalReaderTests : IRowSource
{
    private static readonly ActorId Book = ActorId.Continuous(Alpha);

    private readonly SortedDictionary<long, byte[]> _rows = [];

    private JournalReader Reader => new(this);

    [Fact]
    public void A_scan_gives_the_sound_rows_and_reports_each_of_the_others_in_its_place()
    {
        Write(1, "03-02 10:00");
        Write(4, "03-02 10:00");
        Write(5, "03-02 10:00");
        _rows[5][^1] ^= 1;
        _rows[6] = RowFormat.Seal([]);
        var seen = new List<string>();

        foreach (var row in Reader.Scan($"{Book}", fault => seen.Add($"{fault.First}-{fault.Last} {fault.Cause}"), last: 7))
            seen.Add($"{row.Number}");

        Assert.Equal(["1", "2-3 it is missing", "4", "5-5 its checksum is wrong, so it is damaged", "6-6 it has no time", "7-7 it is missing"], seen);
    }

    [Fact]
    public void Every_other_way_of_reading_stops_at_a_missing_row_and_names_it()
    {
        foreach (int number in new[] { 1, 3, 4, 5 })
            Write(number, "03-02 10:00");
        Func<IEnumerable<JournalRow>>[] ways =
        [
            () => Reader.Rows(Book), () => Reader.Rows(Book, only: typeof(IdsLeased)), () => Reader.AsOfNow().Rows(Book),
            () => Reader.OfDay(Book, new DateOnly(2026, 3, 2)), () => new JournalFollower(Reader).ReadNew(Book),
        ];

        Assert.All(ways, read => Assert.Equal(
            "row 2 of continuous-1 is missing", Assert.Throws<JournalFormatException>(() => read().Count()).Message));
    }

    [Fact]
    public void A_day_has_its_own_rows_and_the_first_one_after_it()
    {
        string[] times = ["03-02 10:00", "03-03 03:59", "03-03 04:00", "03-03 17:00", "03-05 09:00", "03-05 10:00"];
        foreach (var (index, time) in times.Index())
            Write(index + 1, time);

        Assert.Equal([3, 4, 5], Reader.OfDay(Book, TradingDay.Of(At("03-03 12:00"))).Select(row => row.Number));
        Assert.Empty(Reader.OfDay(Book, new DateOnly(2026, 3, 6)));
    }

    [Fact]
    public void A_follower_gives_each_row_once_and_a_reader_as_of_now_gives_none_that_came_later()
    {
        Write(1, "03-02 10:00");
        var (follower, fixedEnd) = (new JournalFollower(Reader), Reader.AsOfNow());
        Assert.Single(follower.ReadNew(Book));

        Write(2, "03-02 10:01");
        Write(3, "03-02 10:02");

        Assert.Equal([2, 3], follower.ReadNew(Book).Select(row => row.Number));
        Assert.Empty(follower.ReadNew(Book));
        Assert.Single(fixedEnd.Rows(Book));
    }

    IEnumerable<(string Actor, long Last)> IRowSource.Heads() => [($"{Book}", _rows.Keys.Max())];

    long IRowSource.Head(string actor) => _rows.Keys.Max();

    IEnumerable<(long Number, byte[] Bytes)> IRowSource.Rows(string actor, long first, long last) =>
        _rows.Where(row => row.Key >= first && row.Key <= last).Select(row => (row.Key, row.Value));

    private void Write(long number, string time)
    {
        var records = new ArrayBufferWriter<byte>();
        Records.Write(records, new IdsLeased((uint)number));
        Records.Write(records, new ClockRead(At(time)));
        _rows[number] = RowFormat.Seal(records.WrittenSpan);
    }
}
