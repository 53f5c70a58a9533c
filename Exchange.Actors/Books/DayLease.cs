using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Time;

namespace Exchange.Actors.Books;

/// <summary>
/// Keeps a book supplied with the day's public ids, asking ahead of need. The grant comes behind any change to the book's rules,
/// so a book that holds today's ids also has today's tick table.
/// </summary>
internal sealed class DayLease(Batch batch)
{
    private const uint FirstBlock = 256;
    private const uint LargestBlock = 65_536;

    private IdsWanted? _wanted;
    private uint _lastBlock;

    public IdLease Ids { get; } = new();

    public DateOnly Day { get; private set; }

    /// <summary>When the ids held stop being good.</summary>
    public Timestamp Ends { get; private set; }

    public bool IsAsking => _wanted is not null;

    /// <summary>Are there this many ids for today? Asks for more if there are not, or soon will not be.</summary>
    public bool Ensure(long needed)
    {
        bool isCurrent = batch.Now < Ends;
        if (_wanted is null && (!isCurrent || Ids.Available < needed + _lastBlock / 2))
        {
            long block = isCurrent ? Math.Min(4L * _lastBlock, LargestBlock) : FirstBlock;
            _wanted = new IdsWanted(TradingDay.Of(batch.Now), checked((uint)Math.Max(block, needed)));
            batch.Record(_wanted);
            batch.Send(ActorId.InstrumentSupervisor, _wanted);
        }
        return isCurrent && Ids.Available >= needed;
    }

    public void Apply(IdsWanted wanted) => _wanted = wanted;

    public void Apply(IdsGranted granted)
    {
        if (granted.Day != Day)
        {
            Ids.Clear();
            (Day, Ends) = (granted.Day, TradingDay.End(granted.Day));
        }
        Ids.Add(granted.Block);
        _lastBlock = Math.Min(granted.Block.Count, LargestBlock);
        _wanted = null;
    }

    public IEnumerable<object> Snapshot()
    {
        if (Day != default)
        {
            foreach (var block in Ids.Blocks.DefaultIfEmpty())
                yield return new IdsGranted(Day, block);
        }
        if (_wanted is not null)
            yield return _wanted;
    }
}
