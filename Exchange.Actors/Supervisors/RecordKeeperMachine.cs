using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>The venue's segment MICs, which are settings of its nodes. As a request, it is answered by <see cref="Done"/>.</summary>
[Stored(181), MessagePackObject]
internal sealed record SegmentsNamed([property: Key(0)] string Mic, [property: Key(1)] string AodMic);

[Stored(182), MessagePackObject]
internal sealed record MappingsCounted([property: Key(0)] string Member, [property: Key(1)] DateOnly Day, [property: Key(2)] int Count);

/// <summary>Journals what reports need and trading does not. It holds no long code in memory, so no request can draw one out.</summary>
internal sealed class RecordKeeperMachine(Batch batch) : StateMachine(batch)
{
    private const int MaxMappingsPerDay = 500_000;

    private readonly Dictionary<string, MappingsCounted> _counts = [];
    private SegmentsNamed? _segments;

    public override void OnMessage(ActorId from, object message)
    {
        var (upload, today) = ((MapShortCodes)message, TradingDay.Of(Now));
        int count = upload.Mappings.Length + (_counts.GetValueOrDefault(upload.Member) is { } counted && counted.Day == today ? counted.Count : 0);
        if (count > MaxMappingsPerDay)
        {
            Batch.Refuse($"A member may upload at most {MaxMappingsPerDay} mappings in a day.");
            return;
        }

        Batch.Record(upload);
        Emit(new MappingsCounted(upload.Member, today, count));
        Batch.Note($"Mappings taken: {upload.Mappings.Length}.");
    }

    public override bool OnRequest(object request)
    {
        if (request is not SegmentsNamed segments)
            return false;
        if (segments != _segments)
            Emit(segments);
        Reply(new Done());
        return true;
    }

    public override void Apply(object @event)
    {
        if (@event is MappingsCounted counted)
            _counts[counted.Member] = counted;
        else if (@event is SegmentsNamed segments)
            _segments = segments;
    }

    public override IEnumerable<object> Snapshot() => _segments is null ? _counts.Values : [_segments, .. _counts.Values];
}
