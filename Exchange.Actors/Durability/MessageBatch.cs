using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Durability;

/// <summary>
/// A run of messages from one durable actor to another, numbered without gaps for that pair.
/// The sender journals it with the events that caused it, and sends it until it is acknowledged.
/// </summary>
[Stored(1), MessagePackObject]
internal sealed record MessageBatch(
    [property: Key(0)] ActorId From,
    [property: Key(1)] ActorId To,
    [property: Key(2)] long First,
    [property: Key(3)] int Count,
    [property: Key(4)] byte[] Messages)
{
    [IgnoreMember]
    public long Last => First + Count - 1;
}

/// <summary>The acknowledgement: a receiver has every message up to this number on disk. The sender journals it with its next write.</summary>
[Stored(2), MessagePackObject]
internal sealed record Delivered([property: Key(0)] ActorId To, [property: Key(1)] long UpTo);

/// <summary>The receiver's own note, in the same row as what came of the messages.</summary>
[Stored(3), MessagePackObject]
internal readonly record struct Taken([property: Key(0)] ActorId From, [property: Key(1)] long UpTo);
