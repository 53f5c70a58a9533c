using System.Net.Sockets;
using System.Runtime.CompilerServices;

namespace Exchange.Contracts.Amd;

/// <summary>Something that has just been applied to the client's books.</summary>
/// <param name="Sequence">The last message that the books reflect.</param>
/// <param name="Message">A message's struct, such as <see cref="Trade"/>, or else <see cref="NewDay"/> or the <see cref="SnapshotStart"/> of a whole snapshot.</param>
public readonly record struct FeedEvent(uint Sequence, object Message);

/// <summary>The feed has started again at 1, and the books have been emptied.</summary>
public readonly record struct NewDay;

/// <summary>Follows the real-time feed and keeps its books. Each message comes once and in order, whatever the network loses or repeats.</summary>
public sealed class FeedClient : IDisposable
{
    private const uint MostInRequest = 4_096;

    private readonly FeedReceiver _receiver;
    private readonly ReplayClient _replay;
    private bool _needsSnapshot;
    private byte[]? _last;
    private long _turnsChecked;

    /// <summary>Starts to listen at once.</summary>
    /// <exception cref="SocketException">An address cannot be listened on.</exception>
    public FeedClient(FeedClientOptions options) => (_receiver, _replay, _needsSnapshot) = (new FeedReceiver(options), new ReplayClient(options), options.Snapshot is not null);

    /// <summary>It changes only while <see cref="ReadAsync"/> fetches an event, so the loop's body can read it without a lock.</summary>
    public FeedMarket Market { get; } = new();

    /// <summary>The last message that the books reflect.</summary>
    public uint Sequence { get; private set; }

    /// <summary>For one reader at a time. One that falls behind loses packets and gets them back by replay, so memory stays bounded.</summary>
    /// <exception cref="IOException">The replay service was needed, and did not answer or refused the login. Reading can be started again.</exception>
    public async IAsyncEnumerable<FeedEvent> ReadAsync([EnumeratorCancellation] CancellationToken stop = default)
    {
        if (_needsSnapshot)
            yield return await JoinAsync(stop).ConfigureAwait(false);
        while (true)
        {
            var packet = await _receiver.NextAsync(Sequence + 1, stop).ConfigureAwait(false);
            if (packet.First > Sequence + 1 || packet.Turns > _turnsChecked)
            {
                await foreach (var recovered in RecoverAsync(packet.First - 1, stop).ConfigureAwait(false))
                    yield return recovered;
                _turnsChecked = Math.Max(_turnsChecked, packet.Turns);
            }
            foreach (var applied in Apply(packet.Messages))
                yield return applied;
        }
    }

    public void Dispose()
    {
        _receiver.Dispose();
        _replay.Dispose();
    }

    private IEnumerable<FeedEvent> Apply(IEnumerable<byte[]> messages)
    {
        foreach (byte[] message in messages.Where(message => AmdCodec.SequenceOf(message) == Sequence + 1))
        {
            Market.Apply(message);
            (Sequence, _last) = (Sequence + 1, message);
            if (AmdCodec.Decode(message) is { } decoded)
                yield return new FeedEvent(Sequence, decoded);
        }
    }

    // Nothing on the wire names the day. So each request starts at the last message that we have: if that is gone or differs, a new day has begun.
    private async IAsyncEnumerable<FeedEvent> RecoverAsync(uint upTo, [EnumeratorCancellation] CancellationToken stop)
    {
        for (bool isChecked = false; Sequence < upTo || (!isChecked && Sequence > 0); isChecked = true)
        {
            uint first = Math.Max(Sequence, 1);
            var messages = await _replay.FetchAsync(first, Math.Clamp(upTo, first, first + MostInRequest), stop).ConfigureAwait(false);
            bool isRefused = messages is null;
            if (isRefused && Sequence > 0)
                messages = await _replay.FetchAsync(first, first, stop).ConfigureAwait(false);
            if (Sequence > 0 && (messages is null || !messages[0].AsSpan().SequenceEqual(_last)))
            {
                Market.Clear();
                Sequence = 0;
                yield return new FeedEvent(0, new NewDay());
            }
            else if (isRefused)
            {
                // The packet was a straggler from the day before.
                yield break;
            }
            else
            {
                foreach (var applied in Apply(messages!))
                    yield return applied;
            }
        }
    }

    // Snapshots have no definitions, so those are read from the start of the day: for as long as they last, and until every instrument has one.
    private async Task<FeedEvent> JoinAsync(CancellationToken stop)
    {
        var snapshot = await _receiver.SnapshotAsync(stop).ConfigureAwait(false);
        var start = AmdCodec.Read<SnapshotStart>(snapshot[0]);
        Market.Clear();
        snapshot.ForEach(message => Market.Apply(message));
        for (uint first = 1; first <= start.UpTo; first += MostInRequest)
        {
            var messages = await _replay.FetchAsync(first, Math.Min(start.UpTo, first + MostInRequest - 1), stop).ConfigureAwait(false) ?? [];
            messages.RemoveAll(message => AmdCodec.TypeOf(message) != AmdType.SecurityDefinition);
            if (messages.Count == 0 && Market.Books.All(book => book.Definition is not null))
                break;
            messages.ForEach(message => Market.Apply(message));
        }
        _last = (await _replay.FetchAsync(start.UpTo, start.UpTo, stop).ConfigureAwait(false))?[0];
        (Sequence, _needsSnapshot) = (start.UpTo, false);
        _receiver.LeaveSnapshots();
        return new FeedEvent(Sequence, start);
    }
}
