using System.Net;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;
using Serilog;

namespace Exchange.Node.Server.Access;

/// <summary>Checks the passwords of every member port. The wait comes before the check, so hanging up early or trying many at once gains a guesser nothing.</summary>
internal sealed class PasswordCheck(LogonBackoff backoff)
{
    /// <summary>The demo's password is published in the manual, so it is accepted only from loopback.</summary>
    public const string DemoPassword = "demo";

    // Hashing is slow on purpose, so only one core at a time is spent on it.
    private readonly SemaphoreSlim _hashing = new(1);

    // Sources that have failed before queue here first, so at most one of them is ahead of any other logon.
    private readonly SemaphoreSlim _retries = new(1);

    public async Task<bool> VerifyAsync(string? password, Login login, IPAddress from, CancellationToken stop)
    {
        var source = backoff.Of(from, login.Name);
        return await InTurnAsync(source.Turn, async () =>
        {
            await backoff.Clock.WaitUntilAsync(source.LastFailure + source.Pause, stop);
            stop.ThrowIfCancellationRequested();
            bool isRight = password is not null && IsUsable(password, login, from)
                && await (source.Failures == 0 ? HashAsync(password) : InTurnAsync(_retries, () => HashAsync(password), stop));
            if (isRight)
                source.Reset();
            else
                source.Fail();
            return isRight;
        }, stop);

        Task<bool> HashAsync(string given) => InTurnAsync(_hashing, () => Task.FromResult(Passwords.Verify(given, login.PasswordHash)), stop);
    }

    // NUL is refused because HMAC pads its key with zeros: a password with trailing NULs would hash the same.
    private static bool IsUsable(string password, Login login, IPAddress from)
    {
        if (password.Contains('\0', StringComparison.Ordinal))
            return false;
        if (password != DemoPassword || LogonBackoff.IsLoopback(from))
            return true;
        Log.Warning("{Address} gave the demo's password for {Session}. It works only on loopback", from, login.Name);
        return false;
    }

    private static async Task<bool> InTurnAsync(SemaphoreSlim turn, Func<Task<bool>> work, CancellationToken stop)
    {
        await turn.WaitAsync(stop);
        try
        {
            return await work();
        }
        finally
        {
            turn.Release();
        }
    }
}
