using Exchange.Actors.Journal;
using Exchange.Contracts.Amd;

namespace Exchange.Actors.MarketData;

/// <summary>Answered by <see cref="FeedReplay"/> or <see cref="ReplayRefused"/>.</summary>
internal sealed record GetReplay(uint First, uint Last);

internal sealed record ReplayRefused(ReplayCode Code);

/// <summary>Where in the journal a run of real-time messages is. Whoever serves it reads it, so a slow client costs the feed nothing.</summary>
internal sealed record FeedReplay(DateOnly Day, long FirstRow, uint First, uint Last)
{
    public IEnumerable<ReadOnlyMemory<byte>> Read(JournalReader journal)
    {
        foreach (var row in journal.Rows(ActorId.Feed, FirstRow, only: typeof(FeedPublished)))
        {
            foreach (var published in row.Records.OfType<FeedPublished>())
            {
                if (published.Day != Day || published.Feed != FeedKind.RealTime)
                    continue;
                var (wanted, isLast) = Cut(published.Messages);
                if (!wanted.IsEmpty)
                    yield return wanted;
                if (isLast)
                    yield break;
            }
        }
        throw new JournalFormatException($"The journal of {ActorId.Feed} ends before message {Last}");
    }

    private (ReadOnlyMemory<byte> Wanted, bool IsLast) Cut(byte[] messages)
    {
        int start = 0, end = 0;
        foreach (var message in new AmdMessages(messages))
        {
            end += message.Length;
            if (AmdCodec.SequenceOf(message) < First)
                start = end;
            else if (AmdCodec.SequenceOf(message) == Last)
                return (messages.AsMemory(start..end), true);
        }
        return (messages.AsMemory(start..end), false);
    }
}
