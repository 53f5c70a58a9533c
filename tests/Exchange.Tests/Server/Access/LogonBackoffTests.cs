using System.Net;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;
using Exchange.Node.Server.Access;

namespace Exchange.Tests.Server.Access;

/// <summary>The rules that go by a source's address. The addresses are only values here; nothing connects.</summary>
[Trait(Tier.Name, Tier.Fast)]
public sealed class LogonBackoffTests
{
    private static readonly IPAddress Member = IPAddress.Parse("192.0.2.1"), Stranger = IPAddress.Parse("198.51.100.1");

    private readonly ManualClock _clock = new(default);
    private readonly LogonBackoff _backoff;

    public LogonBackoffTests() => _backoff = new LogonBackoff(_clock);

    [Fact]
    public void The_pause_doubles_to_two_seconds_and_is_forgotten_after_ten_minutes()
    {
        var source = _backoff.Of(Stranger, "A");

        Assert.Equal([0, 0, 0, 0, 250, 500, 1000, 2000, 2000], Enumerable.Range(0, 9).Select(_ => Fail(source, 1).Pause.TotalMilliseconds));
        Assert.Equal(LogonBackoff.LongestPause, Fail(source, 100).Pause);
        Pass(LogonBackoff.ForgottenAfter);
        Assert.Equal((1, TimeSpan.Zero), (Fail(source, 1).Failures, source.Pause));
    }

    [Theory]
    [InlineData("192.0.2.1", "::ffff:192.0.2.1", true)]
    [InlineData("::ffff:192.0.2.1", "::ffff:192.0.2.2", false)]
    [InlineData("2001:db8::1", "2001:db8::ffff:2", true)]
    [InlineData("2001:db8::1", "2001:db8:0:1::1", false)]
    public void A_source_is_an_address_or_an_ipv6_network(string one, string other, bool isSame) =>
        Assert.Equal(isSame, _backoff.Of(IPAddress.Parse(one), "A") == _backoff.Of(IPAddress.Parse(other), "A"));

    [Fact]
    public void A_full_table_gives_up_those_that_failed_longest_ago()
    {
        Fail(_backoff.Of(Member, "A"), 1);
        Pass(TimeSpan.FromSeconds(1));
        for (int name = 0; name < LogonBackoff.MaxSources - 2; name++)
            Fail(_backoff.Of(Stranger, $"{name}"), 1);
        Pass(TimeSpan.FromSeconds(1));
        Fail(_backoff.Of(Stranger, "A"), 1);

        _backoff.Of(Stranger, "one more");
        Assert.Equal((0, 1), (_backoff.Of(Member, "A").Failures, _backoff.Of(Stranger, "A").Failures));
    }

    [Fact]
    public async Task Guesses_that_come_at_once_are_checked_one_by_one_and_the_member_passes_them_all()
    {
        var (check, login) = (new PasswordCheck(_backoff), LoginWith("right"));
        using var logonTime = new CancellationTokenSource();
        Task<bool>[] guesses = [.. Enumerable.Range(0, 100).Select(guess => check.VerifyAsync(guess == 50 ? "right" : $"{guess}", login, Stranger, logonTime.Token))];

        Assert.True(await check.VerifyAsync("right", login, Member, default));
        Assert.Equal(LogonBackoff.FreeFailures, guesses.Count(guess => guess.IsCompleted));
        Pass(LogonBackoff.FirstPause);
        Assert.False(await guesses[LogonBackoff.FreeFailures]);
        await logonTime.CancelAsync();
        foreach (var late in guesses[(LogonBackoff.FreeFailures + 1)..])
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => late);

        Pass(LogonBackoff.LongestPause);
        Assert.True(await check.VerifyAsync("right", login, Stranger, default));
        Assert.Equal(0, _backoff.Of(Stranger, login.Name).Failures);
    }

    [Fact]
    public async Task A_right_token_that_is_new_at_a_slowed_address_waits_once_as_a_wrong_one_does()
    {
        var check = new TokenCheck([AccessToken.Of("ann", TokenRole.Operator, "right")], _backoff);
        Fail(_backoff.Of(Stranger, TokenCheck.Name), 100);

        Task<AccessToken>[] tries = [check.FindAsync("wrong", Stranger, default), check.FindAsync("right", Stranger, default)];
        Assert.Equal("ann", (await check.FindAsync("right", Member, default)).Name);
        Assert.DoesNotContain(tries, each => each.IsCompleted);
        Pass(LogonBackoff.LongestPause);
        Assert.Equal([null, "ann"], (await Task.WhenAll(tries)).Select(token => token?.Name));
        Assert.True(check.FindAsync("right", Stranger, default).IsCompletedSuccessfully);
    }

    [Theory]
    [InlineData("demo", "127.0.0.1", true)]
    [InlineData("demo", "::ffff:127.0.0.1", true)]
    [InlineData("demo", "::1", true)]
    [InlineData("demo", "192.0.2.1", false)]
    [InlineData("demo\0", "192.0.2.1", false)]
    public async Task The_demos_password_works_only_from_loopback_on_any_node(string given, string from, bool getsIn) =>
        Assert.Equal(getsIn, await new PasswordCheck(_backoff).VerifyAsync(given, LoginWith("demo"), IPAddress.Parse(from), default));

    private static Login LoginWith(string password) => new(new SessionId(1), "A", SessionProtocol.Fix, QuickPasswords.Hash(password), null, false);

    private static LogonBackoff.Source Fail(LogonBackoff.Source source, int times)
    {
        for (int failure = 0; failure < times; failure++)
            source.Fail();
        return source;
    }

    private void Pass(TimeSpan span) => _clock.MoveTo(_clock.Now + span);
}
