using Exchange.Actors.Time;

namespace Exchange.Tests.Actors.Journal.Damage;

[Trait(Tier.Name, Tier.Fast)]
public sealed class SteadyClockTests
{
    private static readonly DateTime Start = new(2026, 3, 2, 9, 0, 0, DateTimeKind.Utc);

    private readonly Machine _machine = new();
    private readonly SteadyClock _clock;

    public SteadyClockTests() => _clock = new SteadyClock(_machine, () => _machine.Slept);

    private TimeSpan Moved => _clock.Now - Timestamp.FromUtc(Start);

    [Theory]
    [InlineData(36_000)]
    [InlineData(2)]
    [InlineData(-2)]
    [InlineData(-86_400)]
    public void A_step_is_shown_and_never_followed(int seconds)
    {
        _machine.Ahead = TimeSpan.FromSeconds(seconds);
        Run(600);
        Assert.Equal((TimeSpan.FromSeconds(600), TimeSpan.FromSeconds(seconds)), (Moved, _clock.MachineAhead));

        _machine.Ahead = TimeSpan.Zero;
        Run(1);
        Assert.Equal((TimeSpan.FromSeconds(601), TimeSpan.Zero), (Moved, _clock.MachineAhead));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_small_correction_is_followed_at_a_hundredth_of_the_clocks_rate(int sign)
    {
        _machine.Ahead = TimeSpan.FromMilliseconds(sign * 200);

        Run(10);
        Assert.Equal(TimeSpan.FromMilliseconds(10_000 + sign * 100), Moved);
        Run(20);
        Assert.Equal((TimeSpan.FromMilliseconds(30_000 + sign * 200), TimeSpan.Zero), (Moved, _clock.MachineAhead));
    }

    [Fact]
    public void Time_for_which_the_machine_was_suspended_has_passed_and_excuses_no_later_step()
    {
        _machine.Ahead = _machine.Slept = TimeSpan.FromHours(1);
        Run(1);
        Assert.Equal((TimeSpan.FromSeconds(3_601), TimeSpan.Zero), (Moved, _clock.MachineAhead));

        _machine.Ahead = TimeSpan.FromHours(2);
        Run(1);
        Assert.Equal((TimeSpan.FromSeconds(3_602), TimeSpan.FromHours(1)), (Moved, _clock.MachineAhead));
    }

    private void Run(int seconds)
    {
        for (int tenth = 0; tenth < 10 * seconds; tenth++)
        {
            _machine.Running += TimeSpan.FromMilliseconds(100);
            _ = _clock.Now;
        }
    }

    private sealed class Machine : TimeProvider
    {
        public TimeSpan Running { get; set; }

        public TimeSpan Ahead { get; set; }

        public TimeSpan Slept { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Running.Ticks;

        public override DateTimeOffset GetUtcNow() => Start + Running + Ahead;
    }
}
