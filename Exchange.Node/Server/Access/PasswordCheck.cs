using System.Net;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;
using Serilog;

namespace Exchange.Node.Server.Access;

/// <summary>Checks the passwords of every member port. The wait comes before the check, so hanging up early or trying many at once gains a guesser nothing.</summary>
internal sealed class PasswordCheck(LogonBackoff backoff)
{
    /// <summary>It is in the manual, so no session takes it from another machine.</summary>
    public const string DemoPassword = "demo";

    // Hashing is slow on purpose, so only one core at a time is spent on it.
    private readonly SemaphoreSlim _hashing = new(1);

    // However many sources have failed before, only one of them is ever ahead of a member that has not.
    private readonly SemaphoreSlim _doubted = new(1);

    public async Task<bool> VerifyAsync(string? password, Login login, IPAddress from, CancellationToken stop)
    {
        var source = backoff.Of(from, login.Name);
        return await InTurnAsync(source.Turn, async () =>
        {
            await backoff.Clock.WaitUntilAsync(source.LastFailure + source.Pause, stop);
            stop.ThrowIfCancellationRequested();
            bool isRight = password is not null && IsUsable(password, login, from)
                && await (source.Failures == 0 ? HashAsync(password) : InTurnAsync(_doubted, () => HashAsync(password), stop));
            if (isRight)
                source.Forgive();
            else
                source.Fail();
            return isRight;
        }, stop);

        Task<bool> HashAsync(string given) => InTurnAsync(_hashing, () => Task.FromResult(Passwords.Verify(given, login.PasswordHash)), stop);
    }

    // HMAC pads its key with zeros, so they would hash alike at the end of a password.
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
