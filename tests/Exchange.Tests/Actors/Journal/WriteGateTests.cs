using Exchange.Actors.Journal;

namespace Exchange.Tests.Actors.Journal;

[Trait(Tier.Name, Tier.Fast)]
public sealed class WriteGateTests : IDisposable
{
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(60);

    private readonly Milliseconds _time = new();
    private readonly WriteGate _gate;

    public WriteGateTests()
    {
        _gate = new WriteGate(_time);
        _gate.Watch(longestPause: TimeSpan.FromMilliseconds(20), hold: TimeSpan.FromMilliseconds(40));
    }

    [Fact]
    public void The_longest_pause_holds_nothing_up() => Assert.True(PassAfter(20).IsCompletedSuccessfully);

    [Fact]
    public async Task After_a_longer_pause_every_write_waits_for_the_whole_hold()
    {
        Task[] held = [PassAfter(21), PassAfter(20), PassAfter(19)];
        Assert.DoesNotContain(held, write => write.IsCompleted);

        Assert.True(PassAfter(1).IsCompletedSuccessfully);
        await Task.WhenAll(held).WaitAsync(ReplyTimeout);
    }

    [Fact]
    public async Task A_node_that_learns_of_its_removal_fails_the_waiting_write_and_all_later_ones()
    {
        var held = PassAfter(21);

        _gate.Dispose();

        await Assert.ThrowsAsync<InvalidOperationException>(() => held.WaitAsync(ReplyTimeout));
        await Assert.ThrowsAsync<InvalidOperationException>(() => PassAfter(100));
    }

    public void Dispose() => _gate.Dispose();

    private Task PassAfter(int milliseconds)
    {
        _time.Now += milliseconds;
        return _gate.PassAsync(CancellationToken.None);
    }

    private sealed class Milliseconds : TimeProvider
    {
        public long Now { get; set; } = 1;

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Now;
    }
}
